#pragma once

#include <cstddef>
#include <vector>

#include "archipelago/clock.hpp"
#include "archipelago/post.hpp"
#include "job/job.hpp"

namespace skerry {

/// Where a rank makes single evaluations, for its own islands or another rank's. It tells the
/// coordinator of the costly ones, for the journal, and of those that fail.
class Bench {
 public:
  Bench(const Job& job, Post& post) : job_(job), post_(post) {}

  void evaluate(Trial& trial);
  /// If the problem's last evaluation failed, and it can say why.
  void report_failure(bool is_streak = false);
  /// Throws if the model fails even on this. It counts as no evaluation.
  void probe(Design design);

 private:
  bool succeeds(Solution& solution);

  const Job& job_;
  Post& post_;
  const Stopwatch clock_;
  /// The failures since the last success. They wait for the next before they go in the journal,
  /// since the fault may be the set-up's, which the user then mends.
  std::vector<Trial> doubtful_;
  std::size_t streak_ = 0;
  double next_report_ = 0;
};

}  // namespace skerry
