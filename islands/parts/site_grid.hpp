#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "skerry/layout.hpp"

namespace skerry {

/// A place on a SiteGrid, counted row by row.
using Cell = std::int64_t;
/// The ones of a bit string over the grid, in ascending order. Its size does not grow with the
/// site.
using CellSet = std::vector<Cell>;

/// A square grid at a layout's spacing, which must be positive. Points on distinct cells are
/// feasible with no tolerance.
class SiteGrid {
 public:
  explicit SiteGrid(const Layout& layout);

  [[nodiscard]] Cell size() const { return columns_ * rows_; }
  [[nodiscard]] Point point(Cell cell) const;
  [[nodiscard]] Cell nearest(Point place) const;
  /// The cell nearest to `place` in the smallest square around it that has one free. There must
  /// be a free cell.
  [[nodiscard]] Cell nearest_free(Point place, const CellSet& taken) const;

  /// Moves each point to a cell of its own.
  void snap(std::span<double> design) const;
  /// The cells of a snapped design.
  [[nodiscard]] CellSet cells(std::span<const double> design) const;
  /// Puts a snapped design on `wanted`. Points that already stand on one of those cells stay, and
  /// so keep any variables that belong to them.
  void arrange(std::span<double> design, const CellSet& wanted) const;

 private:
  std::size_t count_;
  Point corner_;
  double pitch_;
  Cell columns_;
  Cell rows_;
};

}  // namespace skerry
