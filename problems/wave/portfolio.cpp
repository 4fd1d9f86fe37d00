#include "wave/portfolio.hpp"

namespace skerry::wave {

std::vector<IslandPlan> default_portfolio(const Problem& problem) {
  const bool has_gradient = problem.has_gradient();
  if (problem.objectives().size() > 1) {
    return {{"nsga-ii"}, {"ibea"}, {"nsga-ii"}, {has_gradient ? "polish" : "ibea"}};
  }
  // With no gradient to follow, the polisher would be refused.
  if (!has_gradient) return {{"cma-es"}, {"de"}};
  // Methods without the gradient are far behind. Followers soon all hop from the best layout,
  // though not at once, or the first fair start would end all the others. The rest keep layouts
  // of their own, to give it regions from.
  const IslandPlan follower{
      "relocate", {{"loyalty", std::int64_t{15}}, {"lattices", std::int64_t{0}}, {"heat", 0.0}}};
  return {follower, {"relocate"}};
}

}  // namespace skerry::wave
