#include "entries.hpp"
#include "general/cooperative/alternation.hpp"
#include "general/differential/de.hpp"

namespace skerry {

AlgorithmEntry dual_de_entry() {
  const Optimiser de{make_plain_de, 30};
  // Turns last 25 generations (table 3.4).
  return alternation_variant("dual-de", "Differential evolution on positions, then on the rest",
                             "section 3.1.6.2", {de, de, 750});
}

}  // namespace skerry
