#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "skerry/random.hpp"

namespace skerry {

/// Metres, x east and y north.
struct Point {
  double x = 0;
  double y = 0;
};

inline double squared_distance(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/// Vertices in either direction; the last joins the first.
using Ring = std::vector<Point>;
/// An outline, which may be concave, and then any holes in it.
using Polygon = std::vector<Ring>;

Polygon rectangle(Point lower, Point upper);

/// A site as its user gave it. A circle has many short sides.
struct Ground {
  std::vector<Polygon> regions{};
  std::vector<Polygon> exclusions{};
};

/// A stretch of a site's border, as a point on the site sees it.
struct Wall {
  std::size_t id = 0;  ///< Below `Site::walls()`.
  Point normal;        ///< Of unit length, from the wall towards the point.
  double distance = 0;
};

/// The ground on which points may stand: any of its regions, less its exclusion zones. The edges
/// of both belong to it.
class Site {
 public:
  /// A rectangle.
  Site(Point lower, Point upper);
  explicit Site(std::vector<Polygon> regions);
  static Site circle(Point centre, double radius);
  [[nodiscard]] Site without(const std::vector<Polygon>& exclusions) const;

  /// Corners of the bounding box.
  [[nodiscard]] Point lower() const { return lower_; }
  [[nodiscard]] Point upper() const { return upper_; }
  /// Whether the site is all of its bounding box.
  [[nodiscard]] bool is_rectangle() const { return is_rectangle_; }
  /// Whether the exclusion zones leave no ground. The members below need some.
  [[nodiscard]] bool is_empty() const { return !is_rectangle_ && border_length() == 0; }

  [[nodiscard]] bool contains(Point point) const;
  /// The point itself if it is on the site. A slanted or curved edge is passed by a micrometre,
  /// so that any correct test agrees that the result is inside.
  [[nodiscard]] Point nearest(Point point) const;
  [[nodiscard]] Point random_point(Random& random) const;

  [[nodiscard]] double border_length() const;
  /// The point of the site that lies `metres` along its border, ring after ring.
  [[nodiscard]] Point border_point(double metres) const;

  [[nodiscard]] Ground ground() const;

  [[nodiscard]] std::size_t walls() const;
  /// In order of id.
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
