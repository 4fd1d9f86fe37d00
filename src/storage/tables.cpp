#include "storage/tables.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <map>

#include "input/text.hpp"
#include "skerry/value_text.hpp"
#include "storage/history_reader.hpp"

namespace skerry {
namespace {

/// The CSV cells that stand for a column's values, if it is a choice with labels.
using Labels = std::map<double, std::string>;

Labels labels_in(std::string_view lines) {
  Labels labels;
  for (const std::string_view line : split(lines, '\n')) {
    const std::size_t mark = line.find('=');
    double value = 0;
    if (mark == std::string_view::npos) continue;
    std::from_chars(line.data(), line.data() + mark, value);
    labels[value] = csv_cell(line.substr(mark + 1));
  }
  return labels;
}

void write_table(HistoryReader& history, const std::string& table, std::ostream& out) {
  std::vector<std::string> datasets;
  std::vector<std::string> header;
  std::vector<Labels> labels;
  for (const std::string name :
       {"epoch",     "island",   "source",     "target", "rank",          "evaluations",
        "gradients", "failures", "objectives", "best",   "violation",     "accepted",
        "seconds",   "method",   "design",     "serial", "parent_island", "parent_serial",
        "credited",  "began",    "before",     "after"}) {
    const std::string path = fmt::format("{}/{}", table, name);
    if (!history.has(path)) continue;
    datasets.push_back(name);
    for (const std::string& lines : history.texts(path, "labels"))
      labels.push_back(labels_in(lines));
    const std::vector<std::string> names = history.texts(path, "names");
    if (names.empty()) header.push_back(name);
    for (const std::string& entry : names) header.push_back(csv_cell(entry));
    labels.resize(header.size());
  }
  out << fmt::format("{}\n", fmt::join(header, ","));

  fmt::memory_buffer text;
  for (HistoryCursor row(history, table, datasets); row.has_row() && out; row.advance()) {
    text.clear();
    std::size_t column = 0;
    for (std::size_t i = 0; i < datasets.size(); ++i) {
      for (const double value : row.values(i)) {
        const Labels& known = labels.at(column++);
        const auto label = std::isnan(value) ? known.end() : known.find(value);
        label == known.end() ? fmt::format_to(fmt::appender(text), "{},", value)
                             : fmt::format_to(fmt::appender(text), "{},", label->second);
      }
    }
    text[text.size() - 1] = '\n';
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
  HistoryReader history(folder);
  if (table.empty()) table = history.rows("evaluations") > 0 ? "evaluations" : "improvements";
  if (!history.has(table)) {
    throw InputError({"--table " + table},
                     "this run records none; that takes one objective, and a run begun by a "
                     "release that records it");
  }
  write_table(history, table, out);
}

}  // namespace skerry
