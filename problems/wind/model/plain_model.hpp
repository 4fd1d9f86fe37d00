#pragma once

#include <span>
#include <vector>

#include "wind/model/plant.hpp"

namespace skerry::wind {

/// Each turbine's energy, by the models' definitions: every pair in every direction, with no
/// table, rounding or margin. Reported results come from here.
std::vector<double> plain_energies(const Plant& plant, std::span<const Hub> hubs);

}  // namespace skerry::wind
