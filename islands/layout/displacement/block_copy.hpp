#pragma once

#include "skerry/registry.hpp"

namespace skerry {

/// A (1+1) strategy whose mutation copies a block with chance `copy_rate`, and otherwise perturbs.
AlgorithmEntry block_climb_variant(const char* name, const char* summary, double copy_rate);

}  // namespace skerry
