#include "storage/history_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "skerry/error.hpp"
#include "storage/format.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

/// A run replaces the view before it deletes a segment, so a second try nearly always succeeds.
constexpr int kTries = 20;

std::string path_of(const std::string& table, const std::string& dataset) {
  return table + "/" + dataset;
}

std::vector<std::vector<double>> read_once(const h5::File& file, const std::string& table,
                                           const std::vector<std::string>& datasets,
                                           std::size_t first_row, std::size_t rows) {
  std::vector<std::vector<double>> block(datasets.size());
  const auto epoch = static_cast<std::size_t>(std::find(datasets.begin(), datasets.end(), "epoch") -
                                              datasets.begin());
  // The epochs last: if their segment is still there, it was there for the others too.
  for (std::size_t step = 1; step <= datasets.size(); ++step) {
    const std::size_t i = (epoch + step) % datasets.size();
    block[i] = file.dataset(path_of(table, datasets[i])).read(first_row, rows);
  }
  const std::vector<double>& epochs = block.at(epoch);
  if (std::any_of(epochs.begin(), epochs.end(), [](double value) { return value < 0; })) {
    throw std::runtime_error(fmt::format("a segment is missing from {}/", kSegmentsName));
  }
  return block;
}

std::runtime_error unreadable(const std::filesystem::path& path, const std::runtime_error& cause) {
  return std::runtime_error(fmt::format("cannot read {}: {}", path.string(), cause.what()));
}

}  // namespace

HistoryReader::HistoryReader(const std::filesystem::path& folder) : path_(folder / kHistoryName) {
  if (!std::filesystem::exists(path_)) {
    throw InputError({folder.string()}, "there is no history.h5 here; name a run's folder");
  }
  try {
    file_.emplace(open_run_file(path_));
    for (const char* table :
         {"evaluations", "improvements", "migrations", "epochs", "timing", "lineage"}) {
      if (table == std::string_view("lineage") && !has(table)) continue;
      rows_[table] = file_->dataset(path_of(table, "epoch")).shape().rows;
    }
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw unreadable(path_, error);
  }
}

std::vector<std::string> HistoryReader::texts(const std::string& dataset,
                                              const char* attribute) const {
  try {
    return file_->text_attribute(dataset, attribute);
  } catch (const std::runtime_error&) {
    return {};
  }
}

std::size_t HistoryReader::block_rows(const std::string& table,
                                      const std::vector<std::string>& datasets) const {
  std::size_t width = 0;
  for (const std::string& dataset : datasets) {
    width += file_->dataset(path_of(table, dataset)).shape().values_in_row();
  }
  return kValuesInBlock / width + 1;
}

std::vector<std::vector<double>> HistoryReader::read(const std::string& table,
                                                     const std::vector<std::string>& datasets,
                                                     std::size_t first_row, std::size_t rows) {
  for (int tries = 1;; ++tries) {
    try {
      if (tries > 1) file_.emplace(open_run_file(path_));
      return read_once(*file_, table, datasets, first_row, rows);
    } catch (const std::runtime_error& error) {
      if (tries == kTries) throw unreadable(path_, error);
    }
  }
}

HistoryCursor::HistoryCursor(HistoryReader& reader, std::string table,
                             std::vector<std::string> datasets, std::size_t first_row)
    : reader_(reader),
      table_(std::move(table)),
      datasets_(std::move(datasets)),
      total_(reader.rows(table_)),
      block_rows_(reader.block_rows(table_, datasets_)),
      first_row_(first_row) {
  load();
}

std::size_t HistoryCursor::index(std::size_t dataset, std::size_t count) const {
  const double found = value(dataset);
  if (found >= 0 && found < static_cast<double>(count)) return static_cast<std::size_t>(found);
  throw std::runtime_error(fmt::format("{} is not this run's: /{}/{} holds {}", kHistoryName,
                                       table_, datasets_[dataset], found));
}

void HistoryCursor::load() {
  first_row_ += std::exchange(row_, 0);
  rows_ = std::min(block_rows_, total_ - first_row_);
  if (rows_ == 0) return;
  block_ = reader_.read(table_, datasets_, first_row_, rows_);
  widths_.clear();
  for (const std::vector<double>& values : block_) widths_.push_back(values.size() / rows_);
}

}  // namespace skerry
