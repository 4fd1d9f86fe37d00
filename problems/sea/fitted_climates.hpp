#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sea/climate.hpp"

namespace skerry::sea {

/// Seas that give the published powers at the four benchmark sites. They are not measurements.
std::vector<std::string> fitted_climate_names();

/// Returns nothing unless `name` is one of `fitted_climate_names`.
std::optional<Climate> fitted_climate(std::string_view name, const FrequencyGrid& grid = {});

}  // namespace skerry::sea
