#pragma once

#include <vector>

#include "wave/model/farm.hpp"

namespace skerry::wave {

/// For each frequency, the highest order m of multipole that the fast model solves for, with
/// 2m + 1 unknowns a buoy. It passes 1 only in short seas or those from a single direction. At 0 so
/// little is at stake that each buoy is taken to be alone.
using Band = std::vector<int>;

Band choose_band(const Farm& farm, const Climate& climate);

/// For each frequency, roughly the share of the farm's power that the buoys' interaction can
/// change: the energy that a buoy absorbs there, times how strongly it scatters.
std::vector<double> interaction_stakes(const Farm& farm, const Climate& climate);

}  // namespace skerry::wave
