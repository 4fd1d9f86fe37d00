#pragma once

#include "skerry/algorithm.hpp"
#include "water/search/annealer.hpp"

namespace skerry::water {

/// Refuses a job whose first objective is not the cost, or that lacks the loop solver if the
/// search `needs_loops`.
void require_suitable(const Options& options, const Problem& problem, bool needs_loops);

/// A search that keeps its best in an annealer, which takes the better parts of migrants.
class NetworkSearch : public Algorithm {
 public:
  NetworkSearch(const Problem& problem, Annealer::Style style)
      : problem_(dynamic_cast<const WaterProblem&>(problem)), annealer_(problem_, style) {}

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) final {
    return best_of({&annealer_.best(), 1}, count);
  }
  bool immigrate(const Solution& migrant, Random& /*random*/) final {
    return annealer_.adopt(migrant);
  }
  /// Chains and lists of moves, and for each load case a linear model.
  [[nodiscard]] double memory() const override {
    const Sizing& sizing = problem_.sizing();
    return static_cast<double>(sizing.network.links.size() * (200 + 150 * sizing.cases.size()));
  }

 protected:
  /// Sizes near one random level in the upper half of the catalogue, which favour no route.
  [[nodiscard]] Design uninformed_design(Random& random) const;

  const WaterProblem& problem_;
  Annealer annealer_;
};

}  // namespace skerry::water
