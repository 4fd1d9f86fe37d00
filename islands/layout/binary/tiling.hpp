#pragma once

#include "parts/site_grid.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// Layouts made of copies of one small layout, the tile (Neshat's thesis, section 2.4.7). A plan
/// has the x and y of each copy's middle, which are cells of a coarse grid, and then how many
/// eighths of a turn each is rotated clockwise. The last copy has only the points still needed.
class Tiling {
 public:
  /// `tile` is a partial layout. The layout's own grid must have a cell to spare.
  Tiling(const Problem& problem, Design tile);

  /// Its cells hold a tile and a spacing, unless that would leave little choice of cells.
  [[nodiscard]] const SiteGrid& grid() const { return grid_; }
  /// Unrotated, and not yet on the grid.
  [[nodiscard]] Design random_plan(Random& random) const;
  /// Rotates each copy with a chance of one in their number, and one at least.
  void rotate(Design& plan, Random& random) const;
  /// Copies that clash or cross the site's edge are repaired.
  [[nodiscard]] Design lay(const Design& plan, Random& random) const;

 private:
  const Problem& problem_;
  const Layout& layout_;
  Design tile_;  ///< Centred on the origin.
  std::size_t copies_;
  SiteGrid grid_;
};

}  // namespace skerry
