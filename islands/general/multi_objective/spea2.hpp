#pragma once

#include <memory>

#include "general/multi_objective/ranking.hpp"

namespace skerry {

/// SPEA2 keeps the distance between every two designs, which takes 32 MB at this population.
constexpr double kLargestSpea2Population = 1000;

std::unique_ptr<Ranking> spea2_ranking();

}  // namespace skerry
