#pragma once

#include <span>
#include <string>

#include "skerry/input.hpp"
#include "wind/model/farm_model.hpp"

namespace skerry::wind {

/// From a CSV file with x,y and any height, or an IEA37 case. Unless `count_is_given`, the file
/// may list any number of turbines.
Design read_layout(const Farm& farm, const InputFile& file, bool count_is_given);
std::string write_layout(const Farm& farm, std::span<const double> design);

}  // namespace skerry::wind
