#include "entries.hpp"
#include "layout/farm/polish.hpp"

namespace skerry {

AlgorithmEntry relocate_entry() {
  PolishSettings settings;
  settings.lattices = 300;
  settings.widening = 2.5;
  settings.sketch = 10'000;
  settings.resketch = 0.1;
  settings.relocation = 0.25;
  settings.crossover = 0.25;
  settings.heat = 0.002;
  settings.loyalty = 400;
  settings.coarse = settings.reshape = true;
  return polish_variant(
      {"relocate",
       "polish from structured starts, with wide wakes, relocation and crossover of regions",
       "skerry; wake widening after Thomas and Ning 2018",
       {.layout = true, .gradient = true}},
      settings);
}

}  // namespace skerry
