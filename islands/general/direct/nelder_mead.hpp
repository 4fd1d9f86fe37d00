#pragma once

#include "parts/population_search.hpp"
#include "skerry/options.hpp"

namespace skerry {

/// Throws an InputError if a simplex, which grows as their square, would need too much memory.
void check_simplex_size(std::size_t variables, const Options& options);

/// It has one member.
std::unique_ptr<PopulationSearch> make_nelder_mead(const Problem& problem, std::size_t population);

}  // namespace skerry
