#include "archipelago/deadline.hpp"

#include <algorithm>
#include <cmath>

namespace skerry {
namespace {

/// What is left of a slow epoch's or checkpoint's weight after the next.
constexpr double kMemory = 0.9;
/// A slow disk's speed, bytes/s.
constexpr double kCopyRate = 100e6;

}  // namespace

Deadline::Deadline(const Launch& launch, std::size_t ranks)
    : run_limit_(launch.job.stop.seconds.value_or(HUGE_VAL) -
                 launch.start.checkpoint.summary.seconds),
      launch_limit_(launch.seconds.value_or(HUGE_VAL)),
      fading_(std::pow(kMemory, 1 / static_cast<double>(launch.job.islands.size()))) {
  const std::size_t rounds = (launch.job.run.front.value_or(1) + ranks - 1) / ranks;
  confirming_ = static_cast<double>(rounds) * launch.job.problem->prices().report;
}

void Deadline::note_checkpoint(double seconds, std::size_t bytes_to_copy) {
  checkpoint_ = std::max(seconds, kMemory * checkpoint_);
  copying_ = static_cast<double>(bytes_to_copy) / kCopyRate;
}

double Deadline::less_margin(double limit) const {
  // Rank 0 may see the time one step late, and the others its request one step later still. The
  // checkpoint is written three times: before confirming, after it, and as the previous one.
  const double measured = 2 * step_ + 3 * checkpoint_ + copying_;
  // Confirming comes after the checkpoint, so a short launch may overrun by it and lose nothing.
  const double whole = std::max(limit, 0.0);
  return limit - std::min(measured, whole / 2) - std::min(confirming_, whole / 10);
}

std::optional<double> Deadline::left(double now) const {
  const double end = std::min(of_run(), of_launch());
  return std::isinf(end) ? std::nullopt : std::optional(std::max(0.0, end - now));
}

}  // namespace skerry
