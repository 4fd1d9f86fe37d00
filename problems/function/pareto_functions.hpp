#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace skerry {

/// A test function of M objectives: ZDT (Zitzler, Deb and Thiele 2000) or DTLZ (Deb, Thiele,
/// Laumanns and Zitzler 2005). The first M - 1 variables, in [0, 1], give the position along the
/// front, and the others the distance from it.
struct ParetoFunction {
  std::string_view name;
  bool scalable = false;  ///< If not, M is 2.
  std::size_t usual_distance_variables = 0;
  void (*evaluate)(std::span<const double> position, std::span<const double> distance,
                   std::span<double> objectives) = nullptr;
  double distance_lower = 0;
  double distance_upper = 1;
};

std::span<const ParetoFunction> pareto_functions();

}  // namespace skerry
