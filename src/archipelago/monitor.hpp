#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "archipelago/launch.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// Told on rank 0 how a launch is going. The engine itself prints nothing.
class Monitor {
 public:
  Monitor() = default;
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;
  virtual ~Monitor() = default;

  virtual void started(const Launch& launch, std::size_t ranks) = 0;
  /// A few times a second. `seconds_left` is until a time limit, if there is one.
  virtual void progressed(const Summary& summary, std::optional<double> seconds_left) = 0;
  virtual void warned(const std::string& /*warning*/) {}
  /// The search is over and saved; the exact model is now at work.
  virtual void saved(const Summary& summary) = 0;
  virtual void ended(const Summary& summary) = 0;
};

}  // namespace skerry
