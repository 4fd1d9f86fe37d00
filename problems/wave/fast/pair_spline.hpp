#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <vector>

#include "skerry/site.hpp"

namespace skerry::wave {

/// The cubic B-spline through a table of pairs, which has the smooth slopes that a descent needs.
class PairSpline {
 public:
  struct Gain {
    double value = 0;
    Point slope;  ///< Per metre.
  };

  /// `gains` lie row after row, `pitch` metres apart, with `reach` on each side of no offset.
  PairSpline(std::vector<float> gains, double pitch, std::size_t reach);

  /// Offsets beyond the table gain nothing.
  [[nodiscard]] Gain at(Point offset) const {
    const double x = offset.x * per_metre_ + reach_;
    const double y = offset.y * per_metre_ + reach_;
    if (!(std::min(x, y) >= 1 && std::max(x, y) < 2 * reach_ - 1)) return {};
    const auto column = static_cast<std::ptrdiff_t>(x);
    const auto row = static_cast<std::ptrdiff_t>(y);
    const Weights across(static_cast<float>(x - static_cast<double>(column)));
    const Weights up(static_cast<float>(y - static_cast<double>(row)));
    Eigen::Array4f values = Eigen::Array4f::Zero();
    Eigen::Array4f rises = Eigen::Array4f::Zero();
    for (std::ptrdiff_t k = 0; k < 4; ++k) {
      const Eigen::Map<const Eigen::Array4f> line(knots_.data() + (row + k - 1) * width_ + column -
                                                  1);
      values += up.value[k] * line;
      rises += up.slope[k] * line;
    }
    return {
        (values * across.value).sum(),
        {per_metre_ * (values * across.slope).sum(), per_metre_ * (rises * across.value).sum()}};
  }

 private:
  /// Of the four knots around a place that lies the share `t` of the way through its cell.
  struct Weights {
    explicit Weights(float t) {
      const Eigen::Array4f cubic = Eigen::Array4f(-1, 3, -3, 1) * (t / 6);
      const Eigen::Array4f square(0.5F, -1, 0.5F, 0);
      const Eigen::Array4f linear(-0.5F, 0, 0.5F, 0);
      value = ((cubic + square) * t + linear) * t + Eigen::Array4f(1, 4, 1, 0) / 6;
      slope = (3 * cubic + 2 * square) * t + linear;
    }

    Eigen::Array4f value;
    Eigen::Array4f slope;
  };

  double per_metre_;
  double reach_;
  std::ptrdiff_t width_;
  std::vector<float> knots_;
};

}  // namespace skerry::wave
