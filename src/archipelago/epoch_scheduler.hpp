#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "archipelago/ledger.hpp"
#include "archipelago/messages.hpp"

namespace skerry {

/// Each island's records that wait for the other islands to complete the same epochs.
using Pending = std::vector<std::deque<EpochRecord>>;

/// Decides how far the islands may go, so that the budget is met exactly and in the same way
/// however the run was cut. Whole epochs are granted while they surely fit. The last epoch is
/// rationed as if the islands took turns, one evaluation each, until the budget is gone.
class EpochScheduler {
 public:
  explicit EpochScheduler(const Job& job) : job_(job), stalled_(job.islands.size()) {}

  /// The next grant, if there is a new one.
  std::optional<Grant> next(const Ledger& ledger, const Pending& pending);
  void handle(const Stalled& stalled) { stalled_[stalled.island] = stalled.evaluations; }

  /// "evaluations" or "target" once `next` has found that the run is over; until then empty.
  [[nodiscard]] const std::string& finished_by() const { return finished_by_; }

 private:
  std::optional<Grant> ration(std::size_t left, const Pending& pending);

  const Job& job_;
  Grant granted_;
  std::vector<std::optional<std::size_t>> stalled_;  ///< Answers to the last caps.
  std::string finished_by_;
};

/// Raises the lowest of `counts` by one, the earliest first, `extra` times.
void share_out(std::vector<std::size_t>& counts, std::size_t extra);

}  // namespace skerry
