#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sea/climate.hpp"

namespace skerry::sea {

/// Synthetic seas that broadly resemble four Australian sites. They are not measurements.
std::vector<std::string> built_in_climate_names();

/// The listed name that `text` means, in any letter case and with or without its "-like".
std::optional<std::string> match_built_in_climate(std::string text);

/// `name` is one of `built_in_climate_names`.
Climate built_in_climate(const std::string& name, const FrequencyGrid& grid = {});

}  // namespace skerry::sea
