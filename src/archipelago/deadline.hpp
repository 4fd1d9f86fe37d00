#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "archipelago/launch.hpp"

namespace skerry {

/// When the search must end for the launch to be over within its time limits. The margin is
/// learned as the launch goes on. All times are seconds on the launch's clock.
class Deadline {
 public:
  Deadline(const Launch& launch, std::size_t ranks);

  /// For this long some rank read no message.
  void note_step(double seconds) { step_ = std::max(step_, seconds); }
  /// Of one island.
  void note_epoch() { step_ *= fading_; }
  /// How long its writing took.
  void note_checkpoint(double seconds, std::size_t bytes_to_copy);

  /// The job's `stop.time`, and the launch's own limit; infinite if there is none.
  [[nodiscard]] double of_run() const { return less_margin(run_limit_); }
  [[nodiscard]] double of_launch() const { return less_margin(launch_limit_); }
  [[nodiscard]] std::optional<double> left(double now) const;

 private:
  [[nodiscard]] double less_margin(double limit) const;

  double run_limit_;
  double launch_limit_;
  double confirming_;
  double fading_;  ///< Of the longest step, with each record.
  double step_ = 0;
  double checkpoint_ = 0;
  double copying_ = 0;
};

}  // namespace skerry
