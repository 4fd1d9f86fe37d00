#pragma once

#include <cstddef>

#include "skerry/layout.hpp"
#include "skerry/problem.hpp"

namespace skerry {

struct DrawnPlace {
  Point point;
  bool is_free = false;
};

/// The first of `tries` random places on the site that is free for point `i`, or else the last.
inline DrawnPlace random_place(const Layout& layout, const Design& design, std::size_t i,
                               Random& random, int tries = 30) {
  DrawnPlace place;
  for (; tries > 0 && !place.is_free; --tries) {
    place.point = layout.site().random_point(random);
    place.is_free = layout.is_free(design, place.point, i);
  }
  return place;
}

/// For when no free place is found: adds points anywhere until there are `count`, and repairs.
inline void fill_at_random(const Problem& problem, std::size_t count, Design& design,
                           Random& random) {
  const Layout& layout = *problem.layout();
  while (layout.count_of(design) < count) {
    layout.add_point(design, layout.site().random_point(random));
  }
  problem.repair(design, random);
}

}  // namespace skerry
