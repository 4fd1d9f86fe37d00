#pragma once

#include "parts/population_search.hpp"

namespace skerry {

/// DE/rand/1/bin with F and CR at 0.5 (Neshat's thesis, section 3.1.6.1).
std::unique_ptr<PopulationSearch> make_plain_de(const Problem& problem, std::size_t population);

}  // namespace skerry
