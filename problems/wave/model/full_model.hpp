#pragma once

#include <span>
#include <vector>

#include "wave/model/farm.hpp"

namespace skerry::wave {

enum class FullSolver {
  iterative,  ///< To within 1e-10 of the power. It turns direct if it stalls.
  direct,     ///< LU factors of the whole system.
};

/// Each buoy's mean power in watts, with 15 multipoles a buoy at every frequency (Wu 1995).
std::vector<double> full_model_powers(const Farm& farm, const Climate& climate,
                                      std::span<const double> design,
                                      FullSolver solver = FullSolver::iterative);

}  // namespace skerry::wave
