#pragma once

#include <algorithm>
#include <cmath>

#include "skerry/site.hpp"

// Measures of a site's bounding box, m.

namespace skerry {

inline Point size_of(const Site& site) {
  return {site.upper().x - site.lower().x, site.upper().y - site.lower().y};
}

inline double longer_side_of(const Site& site) {
  const Point size = size_of(site);
  return std::max(size.x, size.y);
}

inline double diagonal_of(const Site& site) {
  return std::sqrt(squared_distance(site.lower(), site.upper()));
}

/// Where a half turn of the box takes `point`.
inline Point opposite(const Site& site, Point point) {
  return {site.lower().x + site.upper().x - point.x, site.lower().y + site.upper().y - point.y};
}

/// The point of the site nearest to the middle of its bounding box.
inline Point middle_of(const Site& site) {
  return site.nearest(
      {(site.lower().x + site.upper().x) / 2, (site.lower().y + site.upper().y) / 2});
}

}  // namespace skerry
