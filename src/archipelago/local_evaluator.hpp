#pragma once

#include <cstddef>
#include <vector>

#include "archipelago/clock.hpp"
#include "archipelago/messenger.hpp"
#include "job/job.hpp"

namespace skerry {

/// Where a rank makes single evaluations, for its own islands or another rank's. It tells the
/// coordinator of the costly ones, for the journal, and of those that fail.
class LocalEvaluator {
 public:
  LocalEvaluator(const Job& job, Messenger& messenger) : job_(job), messenger_(messenger) {}

  void evaluate(Trial& trial);
  /// If the problem's last evaluation failed, and it can say why.
  void report_failure(bool is_streak = false);
  /// Throws if the model fails even on this. It counts as no evaluation.
  void probe(Design design);

 private:
  bool succeeds(Solution& solution);

  const Job& job_;
  Messenger& messenger_;
  const Stopwatch clock_;
  /// The failures since the last success. They wait for the next before they go in the journal,
  /// since the fault may be the set-up's, which the user then mends.
  std::vector<Trial> doubtful_;
  std::size_t streak_ = 0;
  double next_report_ = 0;
};

}  // namespace skerry
