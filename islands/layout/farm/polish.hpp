#pragma once

#include "layout/farm/polish_settings.hpp"
#include "layout/farm/region_search.hpp"
#include "skerry/registry.hpp"

namespace skerry {

/// Basin hopping on gradient descents, under a name and with defaults of its own.
AlgorithmEntry polish_variant(AlgorithmInfo info, const PolishSettings& defaults);

/// `relocate`, with this search in place of its own ways to disturb a layout.
std::unique_ptr<Algorithm> make_region_polish(RegionSearch search, const Problem& problem);

}  // namespace skerry
