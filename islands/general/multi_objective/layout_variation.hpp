#pragma once

#include "skerry/layout.hpp"

// Block swap crossover and movement mutation. Li, Özcan and John 2017 name them without defining
// them, so the details are skerry's. On a packed site a result may still need repair.
namespace skerry {

struct Block {
  Point lower;
  Point upper;

  [[nodiscard]] bool contains(Point point) const {
    return point.x >= lower.x && point.x <= upper.x && point.y >= lower.y && point.y <= upper.y;
  }
};

/// Its corners are uniform in the site's bounding box.
Block random_block(const Site& site, Random& random);

/// Gives `child` the donor's points within the block, own variables included, in place of its
/// points that are in the block or too near the new ones. Unless the count is free, it is kept by
/// dropping random points outside the block, or by adding points at random.
void implant_block(const Layout& layout, const Block& block, const Design& donor, Design& child,
                   Random& random);

/// Moves point `i` by a normal step, drawn again until it ends on a free place.
void move_point(const Layout& layout, Design& design, std::size_t i, Random& random);

/// Adds a point at a random place or removes a random point. The count must be free.
void change_count(const Layout& layout, Design& design, Random& random);

}  // namespace skerry
