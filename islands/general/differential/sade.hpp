#pragma once

#include "parts/population_search.hpp"
#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry sade_variant(AlgorithmInfo info, bool neighbourhood_search);

std::unique_ptr<PopulationSearch> make_sade(const Problem& problem, std::size_t population);
std::unique_ptr<PopulationSearch> make_sansde(const Problem& problem, std::size_t population);

}  // namespace skerry
