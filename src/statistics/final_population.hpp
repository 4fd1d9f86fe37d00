#pragma once

#include <filesystem>
#include <vector>

#include "skerry/indicators.hpp"

namespace skerry {

/// The feasible members of the run's last populations, or nothing unless each island keeps one.
std::vector<Costs> final_population(const std::filesystem::path& folder);

}  // namespace skerry
