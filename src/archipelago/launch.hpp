#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "job/job.hpp"
#include "storage/checkpoint.hpp"
#include "storage/files.hpp"

namespace skerry {

/// What the user asked of `run` or `resume`.
struct LaunchRequest {
  std::optional<JobRequest> job;  ///< Nothing for `resume`.
  std::vector<Override> resume_overrides;
  std::filesystem::path folder;
  bool resume = false;
  bool alone = false;               ///< On this rank only, whatever the launcher started.
  std::optional<std::string> time;  ///< For this launch.
};

/// A launch that has passed every check and holds its folder.
struct Launch {
  Job job;
  std::filesystem::path folder;
  std::unique_ptr<FolderLock> lock;
  LoadedCheckpoint start;  ///< Empty if the run is new.
  std::optional<double> seconds;
  std::size_t newcomers = 0;   ///< The job's last so many islands join with this launch.
  bool nothing_to_do = false;  ///< The run has finished, and its stop rule is as it was.
};

/// Throws InputError, with no run touched, if the launch cannot go ahead.
std::unique_ptr<Launch> prepare_launch(const LaunchRequest& request, const Registry& registry,
                                       std::size_t ranks);

}  // namespace skerry
