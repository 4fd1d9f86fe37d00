#pragma once

#include "parts/population_search.hpp"

namespace skerry {

std::unique_ptr<PopulationSearch> make_slpso(const Problem& problem, std::size_t population);

}  // namespace skerry
