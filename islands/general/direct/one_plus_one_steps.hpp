#pragma once

#include "parts/population_search.hpp"

namespace skerry {

/// The one whose step falls linearly. It has one member.
std::unique_ptr<PopulationSearch> make_linear_ea(const Problem& problem, std::size_t population);

}  // namespace skerry
