#pragma once

#include <cmath>

#include "skerry/solution.hpp"

namespace skerry {

/// By how much `ahead` beats `behind`: in violation if they differ there, or else in cost.
inline double lead(const Solution& ahead, const Solution& behind) {
  if (ahead.violation != behind.violation) return behind.violation - ahead.violation;
  return ahead.failed() ? 0 : behind.costs[0] - ahead.costs[0];
}

/// Whether `after` beats `before`, which has a score, by more than `share` of its cost.
inline bool has_paid(const Solution& after, const Solution& before, double share = 1e-5) {
  return lead(after, before) > share * std::abs(before.costs[0]);
}

}  // namespace skerry
