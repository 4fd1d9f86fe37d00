#include "storage/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "input/text.hpp"
#include "skerry/value_text.hpp"
#include "storage/format.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

void write_table(const h5::File& file, const std::string& table, std::ostream& out) {
  std::vector<h5::Dataset> datasets;
  std::vector<std::string> header;
  for (const std::string name :
       {"epoch", "island", "source", "target", "rank", "evaluations", "gradients", "failures",
        "objectives", "best", "violation", "accepted", "seconds", "design"}) {
    const std::string path = fmt::format("{}/{}", table, name);
    if (!file.has(path)) continue;
    if (datasets.emplace_back(file.dataset(path)).shape().width == 0) {
      header.push_back(name);
      continue;
    }
    for (const std::string& entry : file.text_attribute(path, "names")) {
      header.push_back(csv_cell(entry));
    }
  }
  if (datasets.empty()) throw std::runtime_error(fmt::format("it has no table '{}'", table));
  out << fmt::format("{}\n", fmt::join(header, ","));

  const std::size_t total = datasets.front().shape().rows;
  const std::size_t block = (std::size_t{1} << 18U) / header.size() + 1;
  for (std::size_t first = 0; first < total && out; first += block) {
    const std::size_t rows = std::min(block, total - first);
    std::vector<std::vector<double>> columns(datasets.size());
    // The epochs last: if their segment is still there, it was there for the others too.
    for (std::size_t i = datasets.size(); i-- > 0;) columns[i] = datasets[i].read(first, rows);
    if (*std::min_element(columns[0].begin(), columns[0].end()) < 0) {
      throw std::runtime_error("a segment is missing; if the run is live, try again");
    }
    fmt::memory_buffer text;
    for (std::size_t row = 0; row < rows; ++row) {
      for (const std::vector<double>& column : columns) {
        const std::size_t width = column.size() / rows;
        fmt::format_to(fmt::appender(text), "{},",
                       fmt::join(std::span(column).subspan(row * width, width), ","));
      }
      text[text.size() - 1] = '\n';
    }
    out.write(text.data(), static_cast<std::streamsize>(text.size()));
  }
}

}  // namespace

std::string front_csv(const Problem& problem, const Summary& summary) {
  std::vector<std::string> header;
  for (const Objective& objective : problem.objectives())
    header.push_back(csv_cell(objective.name));
  for (const Variable& variable : problem.variables()) header.push_back(csv_cell(variable.name));
  std::string text = fmt::format("{}\n", fmt::join(header, ","));
  for (const Result& result : summary.best) {
    text += fmt::format("{}", fmt::join(result.report.objectives, ","));
    std::vector<double> row;
    problem.append_padded(result.design, row);
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += std::isnan(row[i]) ? "," : "," + value_cell(problem.variables()[i], row[i]);
    }
    text += '\n';
  }
  return text;
}

void write_history_csv(const std::filesystem::path& folder, std::string table, std::ostream& out) {
  const std::filesystem::path path = folder / kHistoryName;
  if (!std::filesystem::exists(path)) {
    throw InputError({folder.string()}, "there is no history.h5 here; name a run's folder");
  }
  try {
    const h5::File file = open_run_file(path);
    if (table.empty()) {
      table = file.dataset("evaluations/epoch").shape().rows > 0 ? "evaluations" : "improvements";
    }
    write_table(file, table, out);
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("cannot read {}: {}", path.string(), error.what()));
  }
}

}  // namespace skerry
