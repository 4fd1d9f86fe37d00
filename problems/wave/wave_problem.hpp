#pragma once

#include "skerry/registry.hpp"

namespace skerry {

/// A farm of submerged three-tether wave energy converters, as in Neshat's thesis (docs/wave.md).
ProblemEntry wave_entry();

}  // namespace skerry
