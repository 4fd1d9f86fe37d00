#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

namespace skerry::wave {

/// The Chebyshev series of `terms` terms that interpolates `function` on (-1, 1). The function
/// returns a std::array of doubles, and the result holds one such array for each term.
template <class Function>
auto chebyshev_series(std::size_t terms, Function function) {
  std::vector<decltype(function(0.0))> series(terms);
  const auto count = static_cast<double>(terms);
  for (std::size_t node = 0; node < terms; ++node) {
    const double angle = std::numbers::pi * (static_cast<double>(node) + 0.5) / count;
    const auto values = function(std::cos(angle));
    for (std::size_t term = 0; term < terms; ++term) {
      const double weight =
          (term == 0 ? 1 : 2) / count * std::cos(static_cast<double>(term) * angle);
      for (std::size_t i = 0; i < values.size(); ++i) series[term][i] += weight * values[i];
    }
  }
  return series;
}

}  // namespace skerry::wave
