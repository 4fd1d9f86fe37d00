#include "wave/fast/pair_spline.hpp"

#include <cmath>
#include <utility>

namespace skerry::wave {

// The knots follow from one recursive filter forwards and one back, along each axis (Unser,
// Aldroubi and Eden 1993). Each starts as if its line went on level.
PairSpline::PairSpline(std::vector<float> gains, double pitch, std::size_t reach)
    : per_metre_(1 / pitch),
      reach_(static_cast<double>(reach)),
      width_(static_cast<std::ptrdiff_t>(2 * reach + 1)),
      knots_(std::move(gains)) {
  const float pole = std::sqrt(3.0F) - 2;
  Eigen::Map<Eigen::ArrayXXf> knots(knots_.data(), width_, width_);
  for (int axis = 0; axis < 2; ++axis) {
    for (Eigen::Index k = 1; k < width_; ++k)
      knots.col(k) = (1 - pole) * knots.col(k) + pole * knots.col(k - 1);
    for (Eigen::Index k = width_ - 1; k-- > 0;)
      knots.col(k) = (1 - pole) * knots.col(k) + pole * knots.col(k + 1);
    knots.transposeInPlace();
  }
}

}  // namespace skerry::wave
