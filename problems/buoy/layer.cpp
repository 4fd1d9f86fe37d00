#include "buoy/layer.hpp"

#include <cmath>
#include <numbers>

namespace skerry::buoy {

Mode Layer::travelling() const {
  // Newton's method on x tanh x = K depth, from within 5 % of the root.
  const double target = surface * depth;
  double x = target / std::sqrt(std::tanh(target));
  for (int i = 0; i < 6; ++i) {
    const double tangent = std::tanh(x);
    x -= (x * tangent - target) / (tangent + x * (1 - tangent * tangent));
  }
  const double tangent = std::tanh(x);
  return {x / depth, 2 / (depth * (1 - tangent * tangent + tangent / x))};
}

std::vector<Mode> Layer::evanescent(std::size_t first, std::size_t last) const {
  std::vector<Mode> modes;
  for (std::size_t n = first; n <= last; ++n) {
    // x tan x = -K depth. Each pass cuts the error by at least π.
    const double rigid = std::numbers::pi * static_cast<double>(n);
    double x = rigid;
    for (double before = 0; std::abs(x - before) > 1e-14 * x;) {
      before = x;
      x = rigid - std::atan(surface * depth / x);
    }
    modes.push_back({x / depth, 2 / (depth * (1 + std::sin(2 * x) / (2 * x)))});
  }
  return modes;
}

std::vector<Mode> Layer::evanescent_tail(std::size_t first, std::size_t last) const {
  // Richardson's extrapolation: what lies beyond mode n falls as (n + 1/2)^(-4/3).
  const std::size_t half = last / 2;
  const double ratio = (static_cast<double>(half) + 0.5) / (static_cast<double>(last) + 0.5);
  const double gain = 1 / (1 - std::pow(ratio, 4.0 / 3));
  std::vector<Mode> modes = evanescent(first, last);
  for (std::size_t n = half + 1; n <= last; ++n) modes[n - first].weight *= gain;
  return modes;
}

}  // namespace skerry::buoy
