#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "skerry/random.hpp"

namespace skerry {

/// Metres.
struct Point {
  double x = 0;
  double y = 0;
};

/// Point `i` of a design that starts x0, y0, x1, y1 ...
inline Point point_at(std::span<const double> design, std::size_t i) {
  return {design[2 * i], design[2 * i + 1]};
}

inline void set_point(std::span<double> design, std::size_t i, Point point) {
  design[2 * i] = point.x;
  design[2 * i + 1] = point.y;
}

inline double squared_distance(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/// The ground on which points may stand, edges included.
class Site {
 public:
  /// A rectangle.
  Site(Point lower, Point upper) : lower_(lower), upper_(upper) {}

  /// Corners of the bounding box.
  [[nodiscard]] Point lower() const { return lower_; }
  [[nodiscard]] Point upper() const { return upper_; }

  [[nodiscard]] bool contains(Point point) const;
  [[nodiscard]] Point nearest(Point point) const;
  [[nodiscard]] Point random_point(Random& random) const;

 private:
  Point lower_;
  Point upper_;
};

/// The view that layout algorithms have of a problem whose designs start with the x and y of
/// `count` points. Any other variables follow the points, and these members leave them alone.
class Layout {
 public:
  Layout(std::size_t count, Site site, double spacing);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] const Site& site() const { return site_; }
  /// Least distance between two points, m.
  [[nodiscard]] double spacing() const { return spacing_; }

  /// How many points the densest rows that `repair` knows can hold. Refuse a larger count.
  [[nodiscard]] std::size_t capacity() const;

  /// Metres by which points lie outside the site, plus metres by which pairs are too close.
  /// There is no tolerance.
  [[nodiscard]] double violation(std::span<const double> design) const;
  /// The first few broken rules, in words.
  [[nodiscard]] std::vector<std::string> faults(std::span<const double> design) const;

  /// Whether `point` is on the site and clear of all the design's points but number `ignored`.
  [[nodiscard]] bool is_free(std::span<const double> design, Point point,
                             std::size_t ignored) const;

  /// Moves points as little as it can until the design is feasible, which always succeeds if
  /// the count is within `capacity`. A feasible design stays as it is.
  void repair(std::span<double> design, Random& random) const;

  /// Length of the minimum spanning tree, m.
  [[nodiscard]] double cable_length(std::span<const double> design) const;
  /// Area of the convex hull, m².
  [[nodiscard]] double hull_area(std::span<const double> design) const;

 private:
  std::size_t count_;
  Site site_;
  double spacing_;
};

}  // namespace skerry
