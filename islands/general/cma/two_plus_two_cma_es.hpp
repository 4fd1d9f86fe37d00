#pragma once

#include "parts/population_search.hpp"

namespace skerry {

/// It has two members.
std::unique_ptr<PopulationSearch> make_two_plus_two(const Problem& problem, std::size_t population);

}  // namespace skerry
