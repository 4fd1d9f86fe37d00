#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "storage/h5.hpp"

namespace skerry {

/// Reads history.h5 as it was when first opened, even while a live run merges its segments away:
/// a later view starts with the same rows. A damaged file gives a std::runtime_error.
class HistoryReader {
 public:
  /// Throws InputError if the folder has no history.
  explicit HistoryReader(const std::filesystem::path& folder);

  [[nodiscard]] bool has(const std::string& dataset) const { return file_->has(dataset); }
  /// Of evaluations, improvements, migrations, epochs or timing, or of lineage if it `has` that.
  [[nodiscard]] std::size_t rows(const std::string& table) const { return rows_.at(table); }
  /// An attribute with a text for each of a dataset's columns; empty if it has none.
  [[nodiscard]] std::vector<std::string> texts(const std::string& dataset,
                                               const char* attribute) const;
  /// How many rows of these datasets make a block of about 2 MB.
  [[nodiscard]] std::size_t block_rows(const std::string& table,
                                       const std::vector<std::string>& datasets) const;

  /// The same rows of each dataset. One of them must be `epoch`, which shows lost rows.
  std::vector<std::vector<double>> read(const std::string& table,
                                        const std::vector<std::string>& datasets,
                                        std::size_t first_row, std::size_t rows);

 private:
  std::filesystem::path path_;
  std::optional<h5::File> file_;
  std::map<std::string, std::size_t> rows_;
};

/// Walks down a table with one block of it in memory.
class HistoryCursor {
 public:
  HistoryCursor(HistoryReader& reader, std::string table, std::vector<std::string> datasets,
                std::size_t first_row = 0);

  [[nodiscard]] bool has_row() const { return first_row_ + row_ < total_; }
  void advance() {
    if (++row_ == rows_) load();
  }

  // These take a dataset's place in the list that was given.
  [[nodiscard]] std::span<const double> values(std::size_t dataset) const {
    return {block_[dataset].data() + row_ * widths_[dataset], widths_[dataset]};
  }
  [[nodiscard]] double value(std::size_t dataset) const { return values(dataset)[0]; }
  /// A value that must be below `count`, such as an island's number.
  [[nodiscard]] std::size_t index(std::size_t dataset, std::size_t count) const;

 private:
  void load();

  HistoryReader& reader_;
  std::string table_;
  std::vector<std::string> datasets_;
  std::size_t total_;
  std::size_t block_rows_;
  std::vector<std::vector<double>> block_;
  std::vector<std::size_t> widths_;
  std::size_t first_row_;
  std::size_t rows_ = 0;
  std::size_t row_ = 0;  ///< Within the block.
};

}  // namespace skerry
