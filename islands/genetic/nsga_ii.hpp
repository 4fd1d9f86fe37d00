#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry nsga_ii_entry();

}  // namespace skerry
