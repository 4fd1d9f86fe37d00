#pragma once

#include <span>
#include <string>
#include <vector>

#include "skerry/input.hpp"
#include "skerry/solution.hpp"
#include "wave/model/farm.hpp"

namespace skerry::wave {

/// The values of the key `pto`, in the order of PtoMode.
std::vector<std::string> pto_mode_names();

/// The columns that follow x and y: none, or k and d, or k0, k1 ... and d0, d1 ....
std::vector<std::string> pto_columns(const Farm& farm);

/// One row a buoy. Throws InputError if the rows or columns do not suit the farm.
Design read_design_file(const Farm& farm, const InputFile& file);

/// Loses no bits.
std::string write_design_file(const Farm& farm, std::span<const double> design);

}  // namespace skerry::wave
