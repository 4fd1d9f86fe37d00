#pragma once

#include "layout/farm/polish_settings.hpp"
#include "skerry/registry.hpp"

namespace skerry {

/// Basin hopping on gradient descents, under a name and with defaults of its own.
AlgorithmEntry polish_variant(AlgorithmInfo info, const PolishSettings& defaults);

}  // namespace skerry
