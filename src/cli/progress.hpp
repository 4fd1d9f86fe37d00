#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "archipelago/monitor.hpp"

namespace skerry {

/// Shows a launch on standard error: a live panel on a terminal, a line now and then in a log.
class ProgressDisplay : public Monitor {
 public:
  void started(const Launch& launch, std::size_t ranks) override;
  void progressed(const Summary& summary, std::optional<double> seconds_left) override;
  void warned(const std::string& warning) override;
  void saved(const Summary& summary) override;
  void ended(const Summary& summary) override;

 private:
  /// Replaces the last panel; an empty one erases it.
  void draw(const std::string& panel, std::size_t columns);
  [[nodiscard]] std::string next_step(const Summary& summary) const;

  std::string folder_;
  StopSettings stop_;
  std::size_t first_evaluations_ = 0;
  std::optional<double> first_seconds_;
  double next_line_ = 2;  ///< Seconds into the search.
  std::size_t panel_lines_ = 0;
};

}  // namespace skerry
