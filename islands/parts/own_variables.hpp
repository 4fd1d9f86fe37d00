#pragma once

#include <span>

#include "skerry/layout.hpp"
#include "skerry/problem.hpp"

namespace skerry {

inline std::span<const double> own_values(const Layout& layout, const Design& design,
                                          std::size_t point) {
  return std::span(design).subspan(layout.own_start(design, point), layout.own_variables());
}

/// The `k`th own variable of a point.
inline const Variable& own_variable(const Problem& problem, std::size_t point, std::size_t k) {
  const Layout& layout = *problem.layout();
  return problem.variables()[2 * layout.count() + point * layout.own_variables() + k];
}

inline double random_value(const Variable& variable, Random& random) {
  return variable.choices.empty() ? random.uniform(variable.lower, variable.upper)
                                  : static_cast<double>(random.index(variable.choices.size()));
}

}  // namespace skerry
