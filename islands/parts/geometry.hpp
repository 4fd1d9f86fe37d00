#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "skerry/layout.hpp"

namespace skerry {

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }

/// The vector of this length at `angle` radians anticlockwise from east.
inline Point polar(double length, double angle) {
  return {length * std::cos(angle), length * std::sin(angle)};
}

/// The place `metres` away at `angle` radians anticlockwise from east.
inline Point towards(Point from, double angle, double metres) {
  const Point offset = polar(metres, angle);
  return {from.x + offset.x, from.y + offset.y};
}

inline double radians(double degrees) { return degrees * (std::numbers::pi / 180); }

// Measures of a site's bounding box, m.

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

inline Point centre_of(const Site& site) {
  return {(site.lower().x + site.upper().x) / 2, (site.lower().y + site.upper().y) / 2};
}

/// The point of the site nearest to the centre of its bounding box.
inline Point middle_of(const Site& site) { return site.nearest(centre_of(site)); }

/// The spacing, with a margin that rounding cannot use up. It is positive, and at least a ten
/// thousandth of the site's extent.
inline double safe_spacing(const Layout& layout) {
  const Point lower = layout.site().lower();
  const double extent = diagonal_of(layout.site());
  const double reach = std::hypot(lower.x, lower.y) + extent + layout.spacing();
  return std::max(layout.spacing(), 1e-4 * extent) + 1e-13 * reach;
}

}  // namespace skerry
