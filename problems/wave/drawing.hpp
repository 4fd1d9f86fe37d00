#pragma once

#include <span>

#include "skerry/problem.hpp"
#include "wave/model/buoy.hpp"

namespace skerry::wave {

/// The buoys by their power, and a rose of the waves' energy.
void draw_farm(Problem& problem, const Climate& climate, std::span<const double> design,
               const Report& report, Picture& picture);

}  // namespace skerry::wave
