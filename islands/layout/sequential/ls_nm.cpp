#include "entries.hpp"
#include "layout/sequential/sequential.hpp"

namespace skerry {

std::vector<AlgorithmEntry> ls_nm_entries() {
  const Recipe symmetric{Recipe::Sampling::symmetric, 0, Solver::simplex, 50,
                         Recipe::Tuning::by_gain};
  return {sequential_variant("ls-nm", "Places points in turn by local samples and Nelder-Mead",
                             "algorithms 2.3 and 3.3", {}),
          sequential_variant("symmetric-ls-nm",
                             "Places points in turn by samples all round and Nelder-Mead",
                             "algorithm 3.4", {symmetric})};
}

}  // namespace skerry
