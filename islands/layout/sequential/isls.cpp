#include "entries.hpp"
#include "layout/sequential/sequential.hpp"

namespace skerry {

std::vector<AlgorithmEntry> isls_entries() {
  using Sampling = Recipe::Sampling;
  const auto isls = [](const Recipe& recipe) {
    return SequentialSettings{recipe, {12, 0.1, 0.2}, "corner"};
  };
  const auto isls_ii = [](const Recipe& recipe) {
    return SequentialSettings{recipe, {36, 0.2, 0.2}, "corner"};
  };
  return {
      sequential_variant("isls", "A row along a pair's best sector, then the best of many samples",
                         "section 2.2.8.3", isls({Sampling::row, 20, Solver::simplex, 0})),
      sequential_variant("isls-nm", "A row along a pair's best sector, then Nelder-Mead",
                         "section 2.2.8.4", isls({Sampling::row})),
      sequential_variant("isls-ii",
                         "A finely surveyed row, then an active-set search for each point",
                         "algorithm 2.5", isls_ii({Sampling::row, 3, Solver::active_set})),
      sequential_variant("isls-ii-sqp", "A finely surveyed row, then SQP for each point",
                         "section 2.2.8.5.2", isls_ii({Sampling::row, 3, Solver::sqp})),
      sequential_variant("isls-ii-f", "A finely surveyed row, then each point far from the others",
                         "section 2.2.8.5.3",
                         isls_ii({Sampling::row_apart, 1, Solver::simplex, 0})),
      sequential_variant("isls-ii-nm", "A finely surveyed row, then Nelder-Mead for each point",
                         "section 2.2.8.5.4", isls_ii({Sampling::row})),
      sequential_variant("isls-ii-ip",
                         "A finely surveyed row, then an interior-point search for each point",
                         "section 2.2.8.5.5", isls_ii({Sampling::row, 3, Solver::interior_point}))};
}

}  // namespace skerry
