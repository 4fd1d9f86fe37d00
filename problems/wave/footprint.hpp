#pragma once

#include "wave/model/band.hpp"

namespace skerry::wave {

/// About how many bytes the search's models, the fine grid and the full model take together.
double footprint(const Farm& farm, const Climate& climate, const Band& band, double heading_bin);

}  // namespace skerry::wave
