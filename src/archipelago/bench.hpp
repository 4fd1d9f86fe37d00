#pragma once

#include <cstddef>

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
  void report_failure();

 private:
  const Job& job_;
  Post& post_;
  const Stopwatch clock_;
  bool has_succeeded_ = false;
  std::size_t futile_ = 0;  ///< Failures before the first success.
  double next_report_ = 0;
};

}  // namespace skerry
