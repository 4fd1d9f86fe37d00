#pragma once

#include <cstddef>

namespace skerry {

/// The share of its first size that a step has left, down to 8 % (Neshat's thesis, equation 2.5).
inline double linear_decay(std::size_t done, std::size_t total) {
  return 1 - 0.92 * static_cast<double>(done) / static_cast<double>(total);
}

}  // namespace skerry
