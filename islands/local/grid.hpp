#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry grid_entry();

}  // namespace skerry
