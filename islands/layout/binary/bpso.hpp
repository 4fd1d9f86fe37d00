#pragma once

#include "layout/binary/bit_string_search.hpp"

namespace skerry {

std::unique_ptr<BitStringSearch> make_bpso(SiteGrid grid, std::size_t population);

/// The chance that a bit flips: the V-shaped equation 2.24 of Neshat's thesis.
double flip_chance(double velocity);

}  // namespace skerry
