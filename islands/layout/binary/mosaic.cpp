#include "entries.hpp"
#include "layout/binary/multi_strategy.hpp"

namespace skerry {

AlgorithmEntry mosaic_entry() {
  return multi_strategy_variant("mosaic", "Arranges and rotates copies of a good layout of four",
                                "section 2.4.7", {.walks = false});
}

}  // namespace skerry
