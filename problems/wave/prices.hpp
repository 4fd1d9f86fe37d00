#pragma once

#include "skerry/problem.hpp"
#include "wave/farm_rules.hpp"
#include "wave/model/band.hpp"

namespace skerry::wave {

/// Formulas fitted to times on a server core with AVX-512. Those of edits are fitted to their
/// ratios to an evaluation, with AVX2.
Prices wave_prices(const FarmRules& rules, const Climate& climate, const Band& band,
                   double heading_bin);

}  // namespace skerry::wave
