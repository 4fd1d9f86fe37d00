#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "skerry/site.hpp"

namespace skerry {

struct Edge {
  Point from;
  Point to;

  [[nodiscard]] double length() const;
  [[nodiscard]] Point at(double share) const {
    return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
  }
  /// From 0 to 1.
  [[nodiscard]] double share_nearest(Point point) const;
  /// How far along this one `other` meets it, if they meet and are not parallel.
  [[nodiscard]] std::optional<double> share_meeting(const Edge& other) const;
};

/// Twice the signed area of the triangle; positive if it turns anticlockwise.
inline double turn(Point a, Point b, Point c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// A polygon that can place a point in about constant time, however many vertices it has.
class Outline {
 public:
  enum class Side { outside, edge, inside };

  explicit Outline(const Polygon& polygon);

  /// By the even-odd rule.
  [[nodiscard]] Side side_of(Point point) const;
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  [[nodiscard]] Point lower() const { return lower_; }
  [[nodiscard]] Point upper() const { return upper_; }

 private:
  [[nodiscard]] std::size_t slab_of(double y) const;

  std::vector<Edge> edges_;
  Point lower_;
  Point upper_;
  double slabs_per_metre_ = 0;
  std::vector<std::vector<Edge>> slabs_;  ///< The edges that reach each band of y.
};

}  // namespace skerry
