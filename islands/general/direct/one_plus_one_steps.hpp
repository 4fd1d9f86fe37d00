#pragma once

#include "parts/population_search.hpp"

namespace skerry {

/// Makes the (1+1)EA whose step falls linearly. It has one member, whatever `population` says.
std::unique_ptr<PopulationSearch> make_linear_ea(const Problem& problem, std::size_t population);

}  // namespace skerry
