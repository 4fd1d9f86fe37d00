#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace skerry {

/// The hypervolume of a stream of points in two or three objectives, in fixed memory and constant
/// time a point. All costs but the last are rounded up to a grid, so it is never above the exact
/// volume, and below it by at most 1/1024 of the box with two objectives, or 2/64 with three.
class GridVolume {
 public:
  explicit GridVolume(std::size_t objectives);

  /// The box runs from 0 to 1, the reference point, in each cost. What lies below 0 counts as 0.
  void add(std::span<const double> costs);
  /// The share of the box that is dominated.
  double volume();

 private:
  std::size_t columns_;
  std::size_t rows_;
  std::vector<double> depths_;  ///< In each cell: how much of the last cost's range is dominated.
  bool has_changed_ = false;
  double volume_ = 0;
};

}  // namespace skerry
