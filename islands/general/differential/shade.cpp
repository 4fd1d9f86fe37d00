#include "entries.hpp"
#include "general/differential/jade.hpp"

namespace skerry {

AlgorithmEntry shade_entry() {
  return algorithm_entry<Jade>(
      {.name = "shade",
       .summary = "JADE with a history of the F and CR that gained most",
       .source = "Tanabe and Fukunaga 2013, as in Wang et al. 2018, section V"},
      {.memory = 100, .learning_rate = 1, .weighted = true, .greed = std::nullopt});
}

}  // namespace skerry
