#pragma once

#include <span>

#include "farm_model.hpp"
#include "skerry/problem.hpp"

namespace skerry::wind {

/// The turbines by their power, and the wind rose.
void draw_farm(Problem& problem, const Farm& farm, std::span<const double> design,
               const Report& report, Picture& picture);

}  // namespace skerry::wind
