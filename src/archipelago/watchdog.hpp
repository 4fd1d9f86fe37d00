#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "archipelago/messages.hpp"
#include "archipelago/monitor.hpp"

namespace skerry {

/// Warns of what would spoil a long run, a filling disk and a failing model, without flooding its
/// log. Times are seconds on the launch's clock.
class Watchdog {
 public:
  Watchdog(const Launch& launch, std::size_t ranks, Monitor& monitor);

  /// After each checkpoint, with the run's totals.
  void check_disk(double now, std::size_t history_bytes, std::size_t evaluations);

  /// `padded` may have NaN for the points that a layout lacks.
  void note_success(std::span<const double> padded);
  /// A streak of failures may be the search's bad luck or a broken model. Returns the design that
  /// will tell which, or throws if none has ever succeeded.
  std::optional<Probe> handle(const EvaluationFailed& failed, double now);
  /// Throws if the run has spent itself on failures that the problem wants no run to end with.
  void require_a_success(const Summary& summary) const;
  [[nodiscard]] const std::string& last_failure() const { return last_failure_; }

 private:
  struct Reading {
    double seconds = 0;
    double bytes = 0;
    double evaluations = 0;
  };

  [[noreturn]] void give_up(std::size_t failures) const;

  const Launch& launch_;
  Monitor& monitor_;
  double earlier_seconds_;
  std::optional<Reading> first_;
  double free_when_warned_ = HUGE_VAL;

  Design sound_;  ///< Has succeeded.
  std::string last_failure_;
  double next_warning_ = 0;
};

}  // namespace skerry
