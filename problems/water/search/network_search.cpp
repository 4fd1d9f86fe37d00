#include "water/search/network_search.hpp"

namespace skerry::water {

void require_suitable(const Options& options, const Problem& problem, bool needs_loops) {
  if (problem.objectives().front().name != "cost") {
    options.fail("algorithm", "this search minimises cost, which must be the first objective");
  }
  if (needs_loops && dynamic_cast<const WaterProblem&>(problem).scorer().loops() == nullptr) {
    options.fail("algorithm",
                 "this search needs the loop-flow solver, which takes only pipes and "
                 "fixed heads, with solver = \"auto\"; use anneal instead");
  }
}

Design NetworkSearch::uninformed_design(Random& random) const {
  const double level = random.uniform(0.5, 1) * problem_.variables().front().upper;
  Design design(problem_.variables().size());
  for (double& size : design) size = level + 0.7 * random.normal();
  problem_.repair(design, random);
  return design;
}

}  // namespace skerry::water
