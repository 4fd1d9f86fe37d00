#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace skerry::water {

/// A linear programme of equalities on bounded columns, collected entry by entry.
class LinearProgramme {
 public:
  /// Both bounds are finite, so that the dual simplex method can start from any basis.
  struct Column {
    double lower = 0;
    double upper = 0;
    double cost = 0;
  };
  struct Optimum {
    std::vector<double> values;  ///< By column.
    double cost = 0;
  };

  /// Each of these two returns the new index.
  std::size_t add_column(Column column);
  std::size_t add_row(double side);
  void add_to_side(std::size_t row, double value) { sides_[row] += value; }
  void set(std::size_t row, std::size_t column, double value);
  [[nodiscard]] Column& column(std::size_t index) { return columns_[index]; }
  [[nodiscard]] std::size_t columns() const { return columns_.size(); }

  /// Starts from `basis` if that is of a programme of this shape, and leaves the new one there.
  /// Returns nothing if Clp finds no optimum.
  std::optional<Optimum> solve(std::vector<std::uint8_t>& basis) const;

 private:
  struct Entry {
    std::size_t row = 0;
    std::size_t column = 0;
    double value = 0;
  };
  struct Packed;

  [[nodiscard]] Packed packed(const std::vector<std::uint8_t>& basis) const;

  std::vector<Column> columns_;
  std::vector<double> sides_;
  std::vector<Entry> entries_;
};

}  // namespace skerry::water
