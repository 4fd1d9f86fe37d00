#include "entries.hpp"
#include "layout/sequential/sequential.hpp"

namespace skerry {

std::vector<AlgorithmEntry> sls_entries() {
  using Sampling = Recipe::Sampling;
  const Recipe symmetric{Sampling::symmetric, 0, Solver::simplex, 50, Recipe::Tuning::first};
  return {sequential_variant("sls", "Places points in turn in the sector where a pair does best",
                             "algorithm 2.4", {{Sampling::sector, 15, Solver::simplex, 0}}),
          sequential_variant("sls-nm", "Places points in turn in that sector, then by Nelder-Mead",
                             "section 2.2.8.2", {{Sampling::sector}}),
          sequential_variant("sls-nm-b",
                             "Places points by samples all round, then backtracks on the weakest",
                             "algorithms 3.4 and 3.5", {symmetric, {}, "corner", true})};
}

}  // namespace skerry
