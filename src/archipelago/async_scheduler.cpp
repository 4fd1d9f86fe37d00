#include "archipelago/async_scheduler.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace skerry {

void AsyncScheduler::handle(const Stalled& stalled) {
  Account& account = accounts_[stalled.island];
  if (!account.used) {
    ++known_;
    account.used = 0;
    account.allowed = account.earlier = stalled.evaluations;
    earlier_ += account.earlier;
    allowed_ += account.allowed;
  }
  use(account, stalled.evaluations);
  heard_.push_back(stalled.island);
}

void AsyncScheduler::note(const EpochRecord& record) {
  accounts_[record.island].last_epoch = record.evaluations;
  heard_.push_back(record.island);
}

void AsyncScheduler::use(Account& account, std::size_t total) {
  if (total > *account.used) used_ += total - std::exchange(*account.used, total);
}

std::vector<BudgetGrant> AsyncScheduler::next(const Ledger& ledger) {
  if (known_ < accounts_.size()) return {};
  for (const std::size_t island : heard_) use(accounts_[island], ledger.evaluations_of(island));
  const std::size_t budget =
      job_.stop.evaluations.value_or(std::numeric_limits<std::size_t>::max());
  if (used_ >= budget) finished_by_ = "evaluations";
  if (ledger.target_epoch()) finished_by_ = "target";
  if (!finished_by_.empty()) return {};

  std::vector<BudgetGrant> grants;
  for (const std::size_t island : std::exchange(heard_, {})) {
    Account& account = accounts_[island];
    // Only this launch counts, or an island that has just joined would get next to nothing.
    const double share = static_cast<double>(*account.used - account.earlier + 1) /
                         static_cast<double>(used_ - earlier_ + accounts_.size());
    const std::size_t most = std::max(kEpochWindow * account.last_epoch, *job_.migration.interval);
    const double ahead =
        std::clamp(share * static_cast<double>(budget - used_), 1.0, static_cast<double>(most));
    const std::size_t wanted = *account.used + static_cast<std::size_t>(ahead);
    const std::size_t more =
        std::min(wanted - std::min(wanted, account.allowed), budget - allowed_);
    if (more == 0) continue;
    account.allowed += more;
    allowed_ += more;
    grants.push_back({island, account.allowed});
  }
  return grants;
}

}  // namespace skerry
