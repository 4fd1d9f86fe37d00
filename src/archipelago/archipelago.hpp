#pragma once

#include "archipelago/launch.hpp"
#include "archipelago/monitor.hpp"

namespace skerry {

/// Carries out one launch; every rank calls it. An error on any rank ends them all, and is thrown
/// on rank 0 alone, so that it is printed once.
void run_archipelago(const LaunchRequest& request, const Registry& registry, Monitor& monitor);

}  // namespace skerry
