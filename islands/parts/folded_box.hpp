#pragma once

#include <span>
#include <vector>

#include "skerry/problem.hpp"

namespace skerry {

/// Maps unbounded coordinates smoothly onto a problem's box, one for each variable that is free to
/// change. The map is linear over most of [0, 1], turns back along a parabola at each bound, and
/// repeats. An optimum on a bound thus looks like any other, and there are no plateaus outside.
class FoldedBox {
 public:
  explicit FoldedBox(const Problem& problem);

  /// At least 1, even if every variable is fixed.
  [[nodiscard]] std::size_t dimensions() const { return axes_.size(); }

  void decode(std::span<const double> point, Design& design) const;
  /// Of all the points that decode to `design`, the nearest to `anchor`.
  [[nodiscard]] std::vector<double> encode(const Design& design,
                                           std::span<const double> anchor) const;

 private:
  struct Axis {
    std::size_t variable = 0;
    double lower = 0;
    double range = 0;
  };

  std::vector<Axis> axes_;
  Design lower_corner_;
};

}  // namespace skerry
