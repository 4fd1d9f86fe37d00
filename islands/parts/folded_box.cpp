#include "parts/folded_box.hpp"

#include <algorithm>
#include <cmath>

namespace skerry {
namespace {

/// The parabolas cover this much on either side of 0 and of 1, and turn at their outer ends.
constexpr double kMargin = 0.05;
constexpr double kPeriod = 2 * (1 + 2 * kMargin);

double fold(double x) {
  if (x >= kMargin && x <= 1 - kMargin) return x;
  const double from_bottom = std::abs(x + kMargin - kPeriod * std::rint((x + kMargin) / kPeriod));
  const double from_top = kPeriod / 2 - from_bottom;
  if (from_bottom < 2 * kMargin) return from_bottom * from_bottom / (4 * kMargin);
  if (from_top < 2 * kMargin) return 1 - from_top * from_top / (4 * kMargin);
  return from_bottom - kMargin;
}

double unfold(double share, double anchor) {
  double from_bottom = share + kMargin;
  if (share < kMargin) from_bottom = std::sqrt(4 * kMargin * share);
  if (share > 1 - kMargin) from_bottom = kPeriod / 2 - std::sqrt(4 * kMargin * (1 - share));
  const double bottom = kPeriod * std::rint((anchor + kMargin) / kPeriod) - kMargin;
  return bottom + std::copysign(from_bottom, anchor - bottom);
}

}  // namespace

FoldedBox::FoldedBox(const Problem& problem) {
  for (const Variable& variable : problem.variables()) {
    const double range = variable.upper - variable.lower;
    if (range > 0) axes_.push_back({lower_corner_.size(), variable.lower, range});
    lower_corner_.push_back(variable.lower);
  }
  if (axes_.empty()) axes_.push_back({0, lower_corner_.front(), 0});
}

void FoldedBox::decode(std::span<const double> point, Design& design) const {
  design = lower_corner_;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    design[axes_[i].variable] = axes_[i].lower + axes_[i].range * fold(point[i]);
  }
}

std::vector<double> FoldedBox::encode(const Design& design, std::span<const double> anchor) const {
  std::vector<double> point(axes_.size());
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const Axis& axis = axes_[i];
    const double share = axis.range > 0 ? (design[axis.variable] - axis.lower) / axis.range : 0;
    point[i] = unfold(std::clamp(share, 0.0, 1.0), anchor[i]);
  }
  return point;
}

}  // namespace skerry
