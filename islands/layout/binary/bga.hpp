#pragma once

#include "layout/binary/bit_string_search.hpp"

namespace skerry {

std::unique_ptr<BitStringSearch> make_bga(SiteGrid grid, std::size_t population);

/// The bits of `inner` from cell `from` up to but not including `to`, and those of `outer`
/// elsewhere. The count is then restored at random, with cells of either parent.
CellSet two_point_crossover(const CellSet& outer, const CellSet& inner, Cell from, Cell to,
                            Random& random);

}  // namespace skerry
