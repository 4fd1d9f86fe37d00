#include "entries.hpp"
#include "general/differential/sade.hpp"

namespace skerry {

AlgorithmEntry sansde_entry() {
  return sade_variant({.name = "sansde",
                       .summary = "SaDE that also learns whether to take long Cauchy steps",
                       .source = "Yang, Tang and Yao 2008, as in Neshat's thesis, section 3.2.8.2"},
                      /*neighbourhood_search=*/true);
}

}  // namespace skerry
