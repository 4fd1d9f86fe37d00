#pragma once

#include "layout/binary/bit_string_search.hpp"

namespace skerry {

std::unique_ptr<BitStringSearch> make_bde(SiteGrid grid, std::size_t population);

/// Equations 2.22 and 2.23 of Neshat's thesis: the best member's cells, and those that `first`
/// has and `second` lacks.
CellSet binary_mutant(const CellSet& best, const CellSet& first, const CellSet& second);

/// Binomial crossover (Algorithm 2.7, lines 18 to 22): each bit is the mutant's with chance `rate`,
/// and bit `forced` always. The parent's count is then restored at random, by dropping cells or by
/// taking back ones that the crossover passed over.
CellSet binary_crossover(const CellSet& parent, const CellSet& mutant, double rate, Cell forced,
                         Random& random);

}  // namespace skerry
