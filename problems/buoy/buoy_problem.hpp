#pragma once

#include "skerry/registry.hpp"

namespace skerry::buoy {

ProblemEntry buoy_entry();

}  // namespace skerry::buoy
