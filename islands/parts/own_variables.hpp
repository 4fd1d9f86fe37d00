#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "skerry/layout_editor.hpp"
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

/// A length between the two, uniform in its logarithm, so that no step size needs tuning.
inline double any_scale(double from, double to, Random& random) {
  return from * std::pow(to / from, random.uniform());
}

/// Changes one variable by a normal step of any scale, or to a random choice.
struct ValueMutation {
  /// The deviation lies between these two shares of the variable's range.
  double from = 0;
  double to = 0;
  bool may_keep_choice = false;

  double operator()(const Variable& variable, double value, Random& random) const {
    if (variable.choices.empty()) {
      const double deviation = any_scale(from, to, random) * (variable.upper - variable.lower);
      return std::clamp(value + deviation * random.normal(), variable.lower, variable.upper);
    }
    if (may_keep_choice) return random_value(variable, random);
    const std::size_t choices = variable.choices.size();
    return static_cast<double>((static_cast<std::size_t>(value) + 1 + random.index(choices - 1)) %
                               choices);
  }
};

/// Scores the editor's layout with one of a point's own variables mutated.
inline const Solution& try_own_mutation(const Problem& problem, std::size_t point,
                                        const ValueMutation& mutation, LayoutEditor& editor,
                                        Evaluator& evaluator, Random& random) {
  const auto now = own_values(*problem.layout(), editor.current().design, point);
  std::vector<double> own(now.begin(), now.end());
  const std::size_t k = random.index(own.size());
  own[k] = mutation(own_variable(problem, point, k), own[k], random);
  return editor.try_move(point, editor.point(point), evaluator, own);
}

}  // namespace skerry
