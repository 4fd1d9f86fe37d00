#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "skerry/solution.hpp"
#include "water/hydraulics/loop_model.hpp"
#include "water/hydraulics/solver.hpp"

namespace skerry::water {

/// The trees that hang from the looped core. Their flows are fixed, so dynamic programming gives
/// each one's cheapest sizes for any head at its root, once and for all, and a search is left with
/// the core alone.
///
/// A tree is left to the search if it has over 150 reaches (its subtrees are still sized here) or
/// could break a maximum pressure. With several load cases all are.
class Forest {
 public:
  Forest(const Sizing& sizing, const LoopModel& model);

  /// Whether this decision is made here.
  [[nodiscard]] bool decides(std::size_t decision) const { return decided_[decision]; }

  /// Gives each design the cheapest feasible trees for its heads; where none is feasible, the one
  /// that needs the least head.
  void size_pipes(const Hydraulics& hydraulics, Designs& designs, std::span<Solution> batch) const;

  /// Every way of sizing a tree that no other beats on both head and cost.
  struct Frontier {
    std::size_t root = 0;
    std::vector<std::size_t> decisions;
    std::vector<double> needs;  ///< Head at the root, rising as the costs fall.
    std::vector<double> costs;
    std::vector<std::uint8_t> sizes;  ///< By way, then decision.
  };

 private:
  std::vector<Frontier> trees_;
  std::vector<bool> decided_;
};

}  // namespace skerry::water
