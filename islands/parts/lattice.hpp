#pragma once

#include <cstddef>

#include "skerry/layout.hpp"

namespace skerry {

/// The points origin + i first + j second, for all whole i and j.
struct Lattice {
  Point origin;
  Point first;
  Point second;

  /// Rows at `angle` radians from east, whose points are `pitch` apart. Each row is `gap` from the
  /// last and shifted along it by `shear`.
  struct Rows {
    double angle = 0;
    double pitch = 0;
    double shear = 0;
    double gap = 0;
  };

  /// The origin is `along` points and `across` rows from `centre`.
  static Lattice of(const Rows& rows, Point centre, double along, double across);

  /// The least distance between two of its points; 0 if they all lie in one line.
  [[nodiscard]] double spacing() const;
  /// x and y of its points that are on the site, row by row, up to `most`. Its spacing must be
  /// positive.
  [[nodiscard]] Design points_on(const Site& site, std::size_t most) const;
};

}  // namespace skerry
