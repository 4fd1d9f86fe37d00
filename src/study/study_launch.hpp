#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "archipelago/launch.hpp"
#include "study/plan.hpp"

namespace skerry {

/// A launch of a study that has passed every check and holds its folder.
struct StudyLaunch {
  std::filesystem::path folder;
  std::unique_ptr<FolderLock> lock;
  Study study;
  std::vector<std::string> warnings;
  std::vector<Member> members;
};

/// Whether the launch is of a study, or in a study's folder. Every rank can tell for itself.
bool concerns_study(const LaunchRequest& request);

/// Throws InputError, with nothing touched, if the launch cannot go ahead. Otherwise the folder
/// holds the study as it is now to be run.
StudyLaunch prepare_study(const LaunchRequest& request, const Registry& registry);

}  // namespace skerry
