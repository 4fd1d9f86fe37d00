#include "general/direct/one_plus_one.hpp"

#include "entries.hpp"

namespace skerry {

AlgorithmEntry one_plus_one_entry() {
  return algorithm_entry<OnePlusOne<Mutated::each_with_one_in_n>>(
      {.name = "one-plus-one",
       .summary = "The (1+1)EA: each variable changes with probability 1/n",
       .source = "Neshat's thesis, algorithm 7.5"});
}

}  // namespace skerry
