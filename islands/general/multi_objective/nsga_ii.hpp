#pragma once

#include <memory>

#include "general/multi_objective/ranking.hpp"

namespace skerry {

std::unique_ptr<Ranking> nsga_ii_ranking();

}  // namespace skerry
