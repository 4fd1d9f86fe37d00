#include "parts/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "parts/geometry.hpp"

namespace skerry {
namespace {

/// Lagrange's reduction: the same lattice from its two shortest vectors, the shorter first.
std::pair<Point, Point> reduced(Point first, Point second) {
  while (true) {
    if (dot(second, second) < dot(first, first)) std::swap(first, second);
    const double share = dot(first, second) / dot(first, first);
    if (!(std::abs(share) > 0.500001)) return {first, second};
    second = {second.x - std::round(share) * first.x, second.y - std::round(share) * first.y};
  }
}

/// Narrows [low, high] to the steps that keep start + steps * stride within [lower, upper].
void narrow(double start, double stride, double lower, double upper, double& low, double& high) {
  if (stride == 0) return;
  low = std::max(low, ((stride > 0 ? lower : upper) - start) / stride);
  high = std::min(high, ((stride > 0 ? upper : lower) - start) / stride);
}

}  // namespace

Lattice Lattice::of(const Rows& rows, Point centre, double along, double across) {
  const Point unit = polar(1, rows.angle);
  const Point first{rows.pitch * unit.x, rows.pitch * unit.y};
  const Point second{rows.shear * unit.x - rows.gap * unit.y,
                     rows.shear * unit.y + rows.gap * unit.x};
  return {{centre.x + along * first.x + across * second.x,
           centre.y + along * first.y + across * second.y},
          first,
          second};
}

double Lattice::spacing() const {
  if (!(std::abs(cross(first, second)) > 1e-9 * (dot(first, first) + dot(second, second))))
    return 0;
  const Point shortest = reduced(first, second).first;
  return std::sqrt(dot(shortest, shortest));
}

Design Lattice::points_on(const Site& site, std::size_t most) const {
  const auto [along, across] = reduced(first, second);
  const Point lower = site.lower();
  const Point upper = site.upper();
  double first_row = HUGE_VAL;
  double last_row = -HUGE_VAL;
  for (const Point corner : {lower, upper, Point{lower.x, upper.y}, Point{upper.x, lower.y}}) {
    const double row =
        cross(along, {corner.x - origin.x, corner.y - origin.y}) / cross(along, across);
    first_row = std::min(first_row, row);
    last_row = std::max(last_row, row);
  }
  Design design;
  for (auto row = static_cast<std::int64_t>(std::floor(first_row));
       static_cast<double>(row) <= last_row + 1; ++row) {
    const Point start{origin.x + static_cast<double>(row) * across.x,
                      origin.y + static_cast<double>(row) * across.y};
    double low = -HUGE_VAL;
    double high = HUGE_VAL;
    narrow(start.x, along.x, lower.x, upper.x, low, high);
    narrow(start.y, along.y, lower.y, upper.y, low, high);
    if (low > high + 1) continue;
    for (auto i = static_cast<std::int64_t>(std::floor(low)); static_cast<double>(i) <= high + 1;
         ++i) {
      const Point point{start.x + static_cast<double>(i) * along.x,
                        start.y + static_cast<double>(i) * along.y};
      if (!site.contains(point)) continue;
      if (design.size() == 2 * most) return design;
      design.insert(design.end(), {point.x, point.y});
    }
  }
  return design;
}

}  // namespace skerry
