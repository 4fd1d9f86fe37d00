#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "archipelago/ledger.hpp"
#include "archipelago/messages.hpp"

namespace skerry {

/// The `EpochScheduler` of an asynchronous run. Each island draws on the budget at its own speed, a
/// few epochs' worth at a time, and ever less towards the end, so that all finish together.
class AsyncScheduler {
 public:
  explicit AsyncScheduler(const Job& job) : job_(job), accounts_(job.islands.size()) {}

  void handle(const Stalled& stalled);
  void note(const EpochRecord& record);
  /// For the islands that have been heard from since the last call.
  std::vector<BudgetGrant> next(const Ledger& ledger);
  [[nodiscard]] const std::string& finished_by() const { return finished_by_; }

 private:
  struct Account {
    std::optional<std::size_t> used;  ///< Unknown until the island first stalls.
    std::size_t earlier = 0;          ///< What it used in earlier launches.
    std::size_t allowed = 0;
    std::size_t last_epoch = 0;  ///< Its evaluations.
  };

  void use(Account& account, std::size_t total);

  const Job& job_;
  std::vector<Account> accounts_;
  std::vector<std::size_t> heard_;
  std::size_t known_ = 0;
  std::size_t used_ = 0;
  std::size_t earlier_ = 0;
  std::size_t allowed_ = 0;
  std::string finished_by_;
};

}  // namespace skerry
