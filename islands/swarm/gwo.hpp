#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry gwo_entry();

}  // namespace skerry
