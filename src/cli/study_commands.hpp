#pragma once

#include <string>

#include "archipelago/launch.hpp"

/// What `run`, `resume`, `status` and `check` do with a study.
namespace skerry {

void launch_study(const LaunchRequest& request, const Registry& registry);
void show_study_status(const std::string& folder, bool as_json);
void check_study(const JobRequest& request, const Registry& registry);

/// For the commands that take one run: throws InputError, saying where its runs are, for a study.
void refuse_study(const std::string& folder);

}  // namespace skerry
