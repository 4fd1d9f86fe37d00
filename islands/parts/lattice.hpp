#pragma once

#include <cstddef>

#include "skerry/layout.hpp"

namespace skerry {

/// The points origin + i first + j second, for all whole i and j.
struct Lattice {
  Point origin;
  Point first;
  Point second;

  /// The least distance between two of its points; 0 if they all lie in one line.
  [[nodiscard]] double spacing() const;
  /// x and y of its points that are on the site, row by row, up to `most`. Its spacing must be
  /// positive.
  [[nodiscard]] Design points_on(const Site& site, std::size_t most) const;
};

}  // namespace skerry
