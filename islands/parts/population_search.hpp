#pragma once

#include <cstddef>
#include <vector>

#include "skerry/algorithm.hpp"

namespace skerry {

/// An algorithm that a `Team` can also drive for a turn, on a population that the team keeps.
class PopulationSearch : public BatchAlgorithm {
 public:
  using BatchAlgorithm::absorb;
  using BatchAlgorithm::propose;
  using BatchAlgorithm::search_state;

  /// Goes on from these evaluated members. `propose` gets the vector as this leaves it.
  virtual void take_over(std::vector<Solution>& members, Random& random) = 0;
  /// Follows `absorb` or `take_over`, and puts the members in place of the batch. What the search
  /// keeps must suit its next problem: another group of variables, or the same in a new context.
  virtual void hand_over(std::vector<Solution>& batch) = 0;
  /// Evaluations that it needs after `take_over` before the search proper begins.
  [[nodiscard]] virtual std::size_t overhead() const { return 0; }
};

}  // namespace skerry
