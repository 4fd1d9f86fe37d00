#include "entries.hpp"
#include "layout/displacement/block_copy.hpp"

namespace skerry {

AlgorithmEntry random_perturbation_entry() {
  return block_climb_variant("random-perturbation",
                             "(1+1) strategy that moves points to random places", 0);
}

}  // namespace skerry
