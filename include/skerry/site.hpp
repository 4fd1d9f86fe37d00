#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "skerry/random.hpp"

namespace skerry {

/// A place or offset in metres, with x to the east and y to the north.
struct Point {
  double x = 0;
  double y = 0;
};

inline double squared_distance(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/// A ring lists its vertices in either direction, and the last joins the first.
using Ring = std::vector<Point>;
/// A polygon is an outline, which may be concave, and then any holes in it.
using Polygon = std::vector<Ring>;

Polygon rectangle(Point lower, Point upper);

/// A site as its user gave it. A circle has many short sides.
struct Ground {
  std::vector<Polygon> regions{};
  std::vector<Polygon> exclusions{};
};

/// A stretch of a site's border, as a point on the site sees it.
struct Wall {
  std::size_t id = 0;  ///< This is below `Site::walls()`.
  Point normal;        ///< This has unit length, and points from the wall towards the point.
  double distance = 0;
};

/// The ground on which points may stand: any of its regions, less its exclusion zones. The edges
/// of both belong to it.
class Site {
 public:
  /// Makes the rectangle with these corners.
  Site(Point lower, Point upper);
  explicit Site(std::vector<Polygon> regions);
  static Site circle(Point centre, double radius);
  [[nodiscard]] Site without(const std::vector<Polygon>& exclusions) const;

  /// These two return the corners of the bounding box.
  [[nodiscard]] Point lower() const { return lower_; }
  [[nodiscard]] Point upper() const { return upper_; }
  /// Says whether the site is all of its bounding box.
  [[nodiscard]] bool is_rectangle() const { return is_rectangle_; }
  /// Says whether the exclusion zones leave no ground. The members below need a site with some.
  [[nodiscard]] bool is_empty() const { return !is_rectangle_ && border_length() == 0; }

  [[nodiscard]] bool contains(Point point) const;
  /// Returns the nearest point of the site, which is `point` itself if that is on it. A slanted or
  /// curved edge is passed by a micrometre, so that any correct test agrees that the result is
  /// inside.
  [[nodiscard]] Point nearest(Point point) const;
  [[nodiscard]] Point random_point(Random& random) const;

  [[nodiscard]] double border_length() const;
  /// Returns the point of the site that lies `metres` along its border, counted ring after ring.
  [[nodiscard]] Point border_point(double metres) const;

  [[nodiscard]] Ground ground() const;

  [[nodiscard]] std::size_t walls() const;
  /// Returns the stretches of border within `reach` metres of `point`, in order of id.
  [[nodiscard]] std::vector<Wall> walls_near(Point point, double reach) const;

 private:
  struct Shape;

  explicit Site(Shape shape);

  std::shared_ptr<const Shape> shape_;
  Point lower_;
  Point upper_;
  bool is_rectangle_ = false;
};

}  // namespace skerry
