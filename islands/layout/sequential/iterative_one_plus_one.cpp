#include "entries.hpp"
#include "layout/sequential/sequential.hpp"

namespace skerry {

AlgorithmEntry iterative_one_plus_one_entry() {
  return sequential_variant("iterative-one-plus-one", "Places points in turn, each by a (1+1)EA",
                            "section 2.1.5.2",
                            {{Recipe::Sampling::normal, 1, Solver::mutation, 50}});
}

}  // namespace skerry
