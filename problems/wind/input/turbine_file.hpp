#pragma once

#include "skerry/input.hpp"
#include "wind/model/plant.hpp"

namespace skerry::wind {

/// From a CSV file of speed, power and thrust coefficient. It leaves the typical thrust unset.
Turbine read_turbine_table(const InputFile& file, double diameter);

}  // namespace skerry::wind
