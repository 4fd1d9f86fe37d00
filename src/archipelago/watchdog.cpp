#include "archipelago/watchdog.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "input/text.hpp"
#include "job/disk.hpp"
#include "skerry/duration.hpp"
#include "skerry/memory_limits.hpp"

namespace skerry {
namespace {

/// How far ahead to look in a run that only a target ends.
constexpr double kDay = 86'400;
constexpr const char* kAdvice = "make room, or start a run with a smaller `history`";

}  // namespace

Watchdog::Watchdog(const Launch& launch, std::size_t ranks, Monitor& monitor)
    : launch_(launch),
      monitor_(monitor),
      earlier_seconds_(launch.start.checkpoint.summary.seconds),
      last_failure_(launch.start.checkpoint.summary.last_failure) {
  const Summary& earlier = launch.start.checkpoint.summary;
  for (const auto* results : {&earlier.best, &earlier.closest}) {
    if (!results->empty()) note_success(results->front().design);
  }
  if (launch.start.exists()) return;
  const double needed = expected_history_bytes(launch.job, ranks, launch.seconds).value_or(0);
  const double free = free_bytes(launch.folder);
  if (needed < free) return;
  monitor_.warned(fmt::format("the history may come to {}, and the disk has {} free; {}",
                              format_bytes(needed), format_bytes(free), kAdvice));
}

void Watchdog::check_disk(double now, std::size_t history_bytes, std::size_t evaluations) {
  const Reading reading{now, static_cast<double>(history_bytes), static_cast<double>(evaluations)};
  if (!first_) first_ = reading;
  const double elapsed = now - first_->seconds;
  const double growth = reading.bytes - first_->bytes;
  const double free = free_bytes(launch_.folder);
  if (elapsed < 1 || growth <= 0 || free > free_when_warned_ / 2) return;

  const StopSettings& stop = launch_.job.stop;
  double to_go = stop.seconds.value_or(HUGE_VAL) - earlier_seconds_ - now;
  if (stop.evaluations && reading.evaluations > first_->evaluations) {
    const double left = static_cast<double>(*stop.evaluations) - reading.evaluations;
    to_go = std::min(to_go, left * elapsed / (reading.evaluations - first_->evaluations));
  }
  if (std::isinf(to_go)) to_go = launch_.seconds ? *launch_.seconds - now : kDay;
  const double until_full = free / growth * elapsed;
  if (until_full > to_go) return;
  free_when_warned_ = free;
  monitor_.warned(fmt::format("the disk has {} free, which the history will fill in about {}; {}",
                              format_bytes(free), format_duration(until_full), kAdvice));
}

void Watchdog::note_success(std::span<const double> padded) {
  if (!sound_.empty()) return;
  std::copy_if(padded.begin(), padded.end(), std::back_inserter(sound_),
               [](double value) { return !std::isnan(value); });
}

std::optional<Probe> Watchdog::handle(const EvaluationFailed& failed, double now) {
  if (!failed.cause.empty()) last_failure_ = failed.cause;
  if (failed.is_streak && sound_.empty()) give_up(launch_.job.problem->failure_limit());
  if (now >= next_warning_ && !failed.cause.empty()) {
    next_warning_ = now + std::clamp(now, 10.0, 3600.0);
    monitor_.warned("an evaluation failed: " + failed.cause);
  }
  return failed.is_streak ? std::optional(Probe{sound_}) : std::nullopt;
}

void Watchdog::require_a_success(const Summary& summary) const {
  if (launch_.job.problem->failure_limit() == 0 || summary.evaluations() == 0) return;
  if (summary.evaluations() == summary.total(&IslandTally::failures))
    give_up(summary.evaluations());
}

void Watchdog::give_up(std::size_t failures) const {
  throw std::runtime_error(
      fmt::format("no evaluation has succeeded, after {}{}", counted(failures, "failure"),
                  last_failure_.empty() ? "" : ". The last: " + last_failure_));
}

}  // namespace skerry
