#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "archipelago/front.hpp"
#include "job/job.hpp"

namespace skerry {

/// An island's share of the job's `initial` designs. They are its first evaluations, and reach its
/// algorithm as migrants do. An island that is added to a run has none.
class InitialDesigns {
 public:
  InitialDesigns(const Job& job, std::size_t island);

  /// `made` is how many evaluations the island has made.
  [[nodiscard]] bool is_over(std::size_t made) const { return made >= designs_.size(); }
  void step(std::size_t made, Evaluator& evaluator);
  /// An algorithm may refuse a design until it has a population, so those that are still on the
  /// island's `front` are kept for another offer.
  void offer(const std::function<bool(const Solution&)>& takes, const Front& front);

  void state(Archive& archive);

 private:
  std::vector<Solution> designs_;
  std::vector<Solution> unplaced_;
};

}  // namespace skerry
