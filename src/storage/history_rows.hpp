#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/problem.hpp"
#include "storage/epoch_record.hpp"
#include "storage/h5.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// One dataset of history.h5, with the rows that are not on disk yet.
struct Column {
  std::string path;
  h5::Type type = h5::Type::real;
  std::vector<std::string> names{};  ///< Of a second dimension's entries, if there is one.
  std::vector<std::string> units{};
  std::vector<double> values{};

  [[nodiscard]] h5::Shape shape() const;
  /// Adds its names and units to the dataset in `file`.
  void describe(h5::File& file) const;
};

/// The tables of a history, as docs/files.md describes them, and how records become their rows.
class HistoryRows {
 public:
  HistoryRows(const Problem& problem, bool with_designs, bool with_methods = false,
              bool with_lineage = false);

  /// `before` is the run's count of evaluations ahead of this record; `tally` includes it.
  void append(const EpochRecord& record, std::size_t before, const IslandTally& tally);
  void clear();

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] std::size_t bytes() const;

  /// Writes what is not made of rows: /islands, /best, and the run's totals.
  void write_summary(h5::File& file, const Summary& summary) const;

 private:
  std::vector<double>& values(std::string_view path);
  void repeat(std::string_view path, std::size_t rows, std::size_t value);
  template <class T>
  void extend(std::string_view path, const std::vector<T>& more);

  void append_lineage(const EpochRecord& record, std::size_t before, const IslandTally& tally);
  void extend_designs(std::vector<double>& column, std::span<const double> designs) const;

  const Problem* problem_;
  bool with_methods_;
  Column objectives_;
  Column design_;
  std::vector<Column> columns_;
};

}  // namespace skerry
