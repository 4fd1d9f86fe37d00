#include "entries.hpp"
#include "general/cma/two_plus_two_cma_es.hpp"
#include "general/cooperative/alternation.hpp"
#include "general/differential/de.hpp"
#include "general/direct/nelder_mead.hpp"
#include "general/direct/one_plus_one_steps.hpp"
#include "general/swarm/agwo.hpp"

namespace skerry {

std::vector<AlgorithmEntry> nm_hybrid_entries() {
  const Optimiser simplex{make_nelder_mead};
  // Turns last 25 generations, or 100 for the (1+1)EA (table 3.4).
  return {
      alternation_variant("cma-es-nm", "(2+2) CMA-ES on positions, then Nelder-Mead on the rest",
                          "algorithm 3.2", {{make_two_plus_two, 2}, simplex, 50}),
      alternation_variant("de-nm",
                          "Differential evolution on positions, then Nelder-Mead on the rest",
                          "section 3.1.6.2", {{make_plain_de, 30}, simplex, 750}),
      alternation_variant("one-plus-one-nm", "(1+1)EA on positions, then Nelder-Mead on the rest",
                          "section 3.1.6.2", {{make_linear_ea}, simplex, 100}),
      alternation_variant("agwo-nm",
                          "Nelder-Mead on positions, then adaptive grey wolves on the rest",
                          "section 3.2.8.1", {simplex, {make_agwo, 50}, 1250})};
}

}  // namespace skerry
