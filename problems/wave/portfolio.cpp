#include "wave/portfolio.hpp"

namespace skerry::wave {

std::vector<IslandPlan> default_portfolio(const Problem& problem) {
  const bool has_gradient = problem.has_gradient();
  if (problem.objectives().size() > 1) {
    return {{"nsga-ii"}, {"ibea"}, {"nsga-ii"}, {has_gradient ? "polish" : "ibea"}};
  }
  // With no gradient to follow, the polisher would be refused.
  if (!has_gradient) return {{"cma-es"}, {"de"}};
  if (!problem.extras().pairs) return {{"relocate"}};
  // Over the whole layout, methods without the gradient are far behind. On a region of the table of
  // pairs they make hops as good as any, and each of another kind.
  const IslandPlan relocate{"relocate",
                            {{"sharing", 0.5},
                             {"starts", 1},
                             {"stall", 100},
                             {"lattices", 0},
                             {"sketch", 4000},
                             {"resketch", 0.15},
                             {"relocation", 0.1},
                             {"places", 15}}};
  return {relocate,
          {"cma-es", {{"region", 3}, {"step", 0.3}}},
          {"nsga-ii", {{"region", 4}, {"population", 12}, {"operators", "layout"}}},
          {"gwo", {{"region", 2}}},
          relocate,
          {"ibea", {{"region", 3}, {"population", 8}, {"operators", "layout"}}},
          {"bde", {{"region", 2}, {"population", 8}}},
          relocate};
}

}  // namespace skerry::wave
