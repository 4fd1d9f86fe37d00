#pragma once

#include <cstddef>
#include <string>

#include "study/study_launch.hpp"

namespace skerry {

/// Told on rank 0 how a study's launch is going.
class StudyMonitor {
 public:
  StudyMonitor() = default;
  StudyMonitor(const StudyMonitor&) = delete;
  StudyMonitor& operator=(const StudyMonitor&) = delete;
  virtual ~StudyMonitor() = default;

  virtual void started(const StudyLaunch& launch, std::size_t ranks) = 0;
  /// A few times a second, with the runs that this launch has been through.
  virtual void progressed(std::size_t ended, std::size_t failed) = 0;
  virtual void ended(const StudyLaunch& launch) = 0;
  /// Told on the rank that it concerns.
  virtual void warned(const std::string& warning) = 0;
};

/// Carries out one launch of a study; every rank calls it. Each runs one member at a time, alone,
/// and then claims another. A member that fails does not hold up the others: the first error is
/// thrown at the end, on rank 0 alone.
void run_study(const LaunchRequest& request, const Registry& registry, StudyMonitor& monitor);

}  // namespace skerry
