#pragma once

#include <bitset>

#include "climate.hpp"
#include "farm.hpp"

namespace skerry::wave {

/// The frequencies at which the fast model solves for the buoys' interaction. At the others so
/// little power is at stake that each buoy is taken to be alone.
using Band = std::bitset<kFrequencies>;

Band choose_band(const Farm& farm, const Climate& climate);

}  // namespace skerry::wave
