#pragma once

#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "skerry/state.hpp"

namespace skerry::learning {

/// A network sees (value - mean) / deviation.
struct Scale {
  double mean = 0;
  double deviation = 1;

  /// The deviation is the population's, or 1 if the values are all the same.
  static Scale of(std::span<const double> values) {
    const auto count = static_cast<double>(values.size());
    const double average = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (const double value : values) squares += (value - average) * (value - average);
    const double spread = std::sqrt(squares / count);
    return {average, spread > 1e-9 * std::abs(average) ? spread : 1};
  }

  [[nodiscard]] float applied(double value) const {
    return static_cast<float>((value - mean) / deviation);
  }

  static void columns(Archive& archive, std::vector<Scale>& scales) {
    archive.column("mean", scales, &Scale::mean);
    archive.column("deviation", scales, &Scale::deviation);
  }
};

}  // namespace skerry::learning
