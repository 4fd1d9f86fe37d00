#include "core/outline.hpp"

#include <algorithm>
#include <cmath>

namespace skerry {

double Edge::length() const { return std::sqrt(squared_distance(from, to)); }

double Edge::share_nearest(Point point) const {
  const double along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
  return std::clamp(along / squared_distance(from, to), 0.0, 1.0);
}

std::optional<double> Edge::share_meeting(const Edge& other) const {
  // An end that just touches must count, whichever way it was rounded.
  constexpr double kSlack = 1e-9;
  const double before = turn(other.from, other.to, from);
  const double across = before - turn(other.from, other.to, to);
  if (across == 0) return std::nullopt;
  const double share = before / across;
  const double other_share = -turn(from, to, other.from) / across;
  if (share < 0 || share > 1 || other_share < -kSlack || other_share > 1 + kSlack) {
    return std::nullopt;
  }
  return share;
}

Outline::Outline(const Polygon& polygon)
    : lower_{HUGE_VAL, HUGE_VAL}, upper_{-HUGE_VAL, -HUGE_VAL} {
  for (const Ring& ring : polygon) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Edge edge{ring[i], ring[(i + 1) % ring.size()]};
      if (edge.length() > 0) edges_.push_back(edge);
      lower_ = {std::min(lower_.x, ring[i].x), std::min(lower_.y, ring[i].y)};
      upper_ = {std::max(upper_.x, ring[i].x), std::max(upper_.y, ring[i].y)};
    }
  }
  // An edge is listed in each slab that it reaches, so a comb of tall teeth gets fewer slabs.
  constexpr double kMostListed = 5e5;
  double rise = 0;
  for (const Edge& edge : edges_) rise += std::abs(edge.to.y - edge.from.y);
  const double affordable = rise > 0 ? kMostListed * (upper_.y - lower_.y) / rise : 1;
  const auto most = static_cast<std::size_t>(std::clamp(affordable, 1.0, 1024.0));
  slabs_.resize(std::clamp<std::size_t>(edges_.size() / 2, 1, most));
  if (upper_.y > lower_.y) {
    slabs_per_metre_ = static_cast<double>(slabs_.size()) / (upper_.y - lower_.y);
  }
  for (const Edge& edge : edges_) {
    const auto [low, high] = std::minmax(edge.from.y, edge.to.y);
    for (std::size_t slab = slab_of(low); slab <= slab_of(high); ++slab) {
      slabs_[slab].push_back(edge);
    }
  }
}

std::size_t Outline::slab_of(double y) const {
  return std::min(static_cast<std::size_t>((y - lower_.y) * slabs_per_metre_), slabs_.size() - 1);
}

Outline::Side Outline::side_of(Point point) const {
  if (!(point.x >= lower_.x && point.x <= upper_.x && point.y >= lower_.y && point.y <= upper_.y)) {
    return Side::outside;
  }
  bool inside = false;
  for (const auto& [from, to] : slabs_[slab_of(point.y)]) {
    if (point.y < std::min(from.y, to.y) || point.y > std::max(from.y, to.y)) continue;
    const double left = turn(from, to, point);
    if (left == 0 && point.x >= std::min(from.x, to.x) && point.x <= std::max(from.x, to.x)) {
      return Side::edge;
    }
    if ((from.y > point.y) != (to.y > point.y) && (left > 0) == (to.y > from.y)) inside = !inside;
  }
  return inside ? Side::inside : Side::outside;
}

}  // namespace skerry
