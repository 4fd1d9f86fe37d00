#pragma once

#include <cstddef>

#include "water/network/network.hpp"

namespace skerry::water {

/// About how many bytes a network takes with both of its solvers, less the loop solver's matrix.
/// `options` is the number of decision pipes times that of sizes.
inline double footprint(const Network& network, std::size_t options, std::size_t cases) {
  const auto items = static_cast<double>(network.nodes.size() + network.links.size());
  const auto loads = static_cast<double>(cases);
  return items * (1000 + 130 * loads) + static_cast<double>(options) * (96 + 8 * loads);
}

}  // namespace skerry::water
