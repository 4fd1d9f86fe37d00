#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace skerry {

class Archive;

/// A design has one value for each of the problem's variables, in the problem's own units.
using Design = std::vector<double>;

/// A design and its score, as algorithms see it.
struct Solution {
  Design design;
  /// These are the objectives with maximised ones negated, so lower is always better. They are
  /// never NaN: a failed evaluation has infinite costs and violation, and ranks last with no
  /// special case.
  std::vector<double> costs;
  double violation = std::numeric_limits<double>::infinity();  ///< This is 0 when feasible.

  [[nodiscard]] bool feasible() const { return violation == 0; }
  /// A solution also counts as failed before its first evaluation.
  [[nodiscard]] bool failed() const { return violation == std::numeric_limits<double>::infinity(); }

  void state(Archive& archive);
  static void columns(Archive& archive, std::vector<Solution>& solutions);
};

/// Orders solutions strictly, by violation and then by the first objective.
inline bool better(const Solution& a, const Solution& b) {
  if (a.violation != b.violation) return a.violation < b.violation;
  return !a.failed() && a.costs[0] < b.costs[0];
}

/// Applies constrained domination (Deb et al. 2002): less violation, or else Pareto dominance.
inline bool dominates(const Solution& a, const Solution& b) {
  if (a.violation != b.violation) return a.violation < b.violation;
  if (a.failed()) return false;
  bool strictly = false;
  for (std::size_t i = 0; i < a.costs.size(); ++i) {
    if (a.costs[i] > b.costs[i]) return false;
    strictly = strictly || a.costs[i] < b.costs[i];
  }
  return strictly;
}

/// Returns the crowding distance (Deb et al. 2002, section III-B) of each of `members`, which are
/// indices into `solutions` and must not have failed. The ends of each objective get infinity.
std::vector<double> crowding_distances(std::span<const Solution> solutions,
                                       std::span<const std::size_t> members);

}  // namespace skerry
