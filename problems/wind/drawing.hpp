#pragma once

#include <span>

#include "skerry/problem.hpp"
#include "wind/model/farm_model.hpp"

namespace skerry::wind {

/// The turbines by their power, and the wind rose.
void draw_farm(Problem& problem, const Farm& farm, std::span<const double> design,
               const Report& report, Picture& picture);

}  // namespace skerry::wind
