#include "entries.hpp"
#include "general/direct/one_plus_one.hpp"

namespace skerry {

AlgorithmEntry rls_entry() {
  return algorithm_entry<OnePlusOne<Mutated::one_variable>>(
      {.name = "rls",
       .summary = "Randomised local search: one variable changes at a time",
       .source = "Neshat's thesis, algorithm 7.4"});
}

}  // namespace skerry
