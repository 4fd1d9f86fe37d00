#include "archipelago/epoch_scheduler.hpp"

#include <algorithm>
#include <limits>

namespace skerry {

void share_out(std::vector<std::size_t>& counts, std::size_t extra) {
  while (extra > 0) {
    const std::size_t lowest = *std::min_element(counts.begin(), counts.end());
    const auto tied = static_cast<std::size_t>(std::count(counts.begin(), counts.end(), lowest));
    std::size_t rise = std::max<std::size_t>(extra / tied, 1);
    for (const std::size_t count : counts) {
      if (count > lowest) rise = std::min(rise, count - lowest);
    }
    for (std::size_t& count : counts) {
      if (count != lowest || extra == 0) continue;
      count += rise;
      extra -= rise;
    }
  }
}

std::optional<Grant> EpochScheduler::next(const Ledger& ledger, const Pending& pending) {
  const std::size_t done = ledger.epochs();
  std::size_t limit = done + kEpochWindow;
  // The epochs that were already granted when the target was seen are completed and counted.
  if (ledger.target_epoch()) limit = std::min(limit, *ledger.target_epoch() + kEpochWindow);
  if (limit <= done) {
    finished_by_ = "target";
    return std::nullopt;
  }

  const std::size_t budget =
      job_.stop.evaluations.value_or(std::numeric_limits<std::size_t>::max());
  const std::size_t left = budget - std::min(budget, ledger.evaluations());
  std::size_t unclaimed = left;
  for (std::size_t epoch = done; epoch < limit; ++epoch) {
    const std::size_t most = most_evaluations_in_epoch(job_) * job_.islands_in(epoch);
    if (most > unclaimed) limit = epoch;
    unclaimed -= std::min(most, unclaimed);
  }
  if (limit > done) {
    if (limit <= granted_.limit) return std::nullopt;
    granted_ = {limit, {}};
    return granted_;
  }
  if (granted_.limit == done && !granted_.caps.empty()) return ration(left, pending);
  // Caps of zero ask each island where it stands, which after a resume may be mid-epoch.
  granted_ = {done, std::vector<std::size_t>(job_.islands.size(), 0)};
  std::fill(stalled_.begin(), stalled_.end(), std::nullopt);
  return granted_;
}

std::optional<Grant> EpochScheduler::ration(std::size_t left, const Pending& pending) {
  const std::size_t islands = job_.islands_in(granted_.limit);
  std::size_t used = 0;
  std::vector<std::size_t> open_counts;
  for (std::size_t i = 0; i < islands; ++i) {
    if (pending[i].empty() && !stalled_[i]) return std::nullopt;
    if (pending[i].empty()) open_counts.push_back(*stalled_[i]);
    used += pending[i].empty() ? *stalled_[i] : pending[i].front().evaluations;
  }
  if (used >= left) {
    finished_by_ = "evaluations";
    return std::nullopt;
  }
  // An island that completes its epoch below its cap leaves the rest for another round.
  share_out(open_counts, left - used);
  auto cap = open_counts.begin();
  for (std::size_t i = 0; i < islands; ++i) {
    if (pending[i].empty()) granted_.caps[i] = *cap++;
  }
  std::fill(stalled_.begin(), stalled_.end(), std::nullopt);
  return granted_;
}

}  // namespace skerry
