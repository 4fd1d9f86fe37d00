#pragma once

#include "water/hydraulics/loop_solver.hpp"

namespace skerry::water {

/// Iterates until every loop closes to 1e-6 ft, and leaves the shifts and the core's losses.
void close_loops(const LoopModel& model, const Designs& designs, std::size_t load_case,
                 LoopWorkspace& work, std::array<bool, kLanes>& converged);

/// Walks down the tree from the fixed heads, which `heads` must hold.
void walk_tree(const LoopModel& model, const Designs& designs, std::size_t load_case,
               const LoopWorkspace& work, std::vector<Lanes<double>>& heads);

}  // namespace skerry::water
