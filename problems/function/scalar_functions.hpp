#pragma once

#include <span>
#include <string_view>

namespace skerry {

/// A test function of one objective, whose least value is 0.
struct ScalarFunction {
  std::string_view name;
  double lower = 0;
  double upper = 0;
  double optimum = 0;  ///< The value of every variable there.
  double seconds_a_variable = 0;
  /// Also writes the gradient, unless that is empty.
  double (*evaluate)(std::span<const double> x, std::span<double> gradient) = nullptr;
};

std::span<const ScalarFunction> scalar_functions();

}  // namespace skerry
