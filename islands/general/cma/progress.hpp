#pragma once

#include <cmath>

#include "general/cma/strategy.hpp"
#include "parts/lead.hpp"

namespace skerry {

/// Tells when a run has nothing more to give.
class CmaProgress {
 public:
  void note(const Solution& best, const Solution& median) {
    const bool flat = best.failed() || (best.violation == median.violation &&
                                        lead(best, median) <= 1e-12 * std::abs(best.costs[0]));
    flat_generations_ = flat ? flat_generations_ + 1 : 0;
    ++generations_since_record_;
    if (!better(median, record_median_)) return;
    record_median_.costs = median.costs;
    record_median_.violation = median.violation;
    generations_since_record_ = 0;
  }

  [[nodiscard]] bool ended(const CmaStrategy& strategy) const {
    const std::size_t patience = 120 + 30 * strategy.mean().size() / strategy.population();
    return strategy.step() < 1e-14 || flat_generations_ >= 10 ||
           generations_since_record_ > patience;
  }

  void state(Archive& archive) {
    archive.field("record_median", record_median_);
    archive.field("generations_since_record", generations_since_record_);
    archive.field("flat_generations", flat_generations_);
  }

 private:
  Solution record_median_;
  std::size_t generations_since_record_ = 0;
  std::size_t flat_generations_ = 0;
};

}  // namespace skerry
