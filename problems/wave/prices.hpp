#pragma once

#include <cstddef>

#include "band.hpp"
#include "skerry/problem.hpp"

namespace skerry::wave {

/// Formulas fitted to times on a server core with AVX-512.
Prices wave_prices(const Farm& farm, std::size_t headings, const Band& band,
                   std::size_t objectives);

}  // namespace skerry::wave
