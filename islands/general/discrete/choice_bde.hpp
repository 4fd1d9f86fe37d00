#pragma once

#include <cstddef>
#include <memory>

#include "skerry/algorithm.hpp"

namespace skerry {

/// `bde` for a problem whose variables are all choices.
std::unique_ptr<Algorithm> make_choice_bde(const Problem& problem, std::size_t population,
                                           double crossover_rate);

}  // namespace skerry
