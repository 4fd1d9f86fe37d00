#include "skerry/site.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/outline.hpp"

namespace skerry {
namespace {

/// How far a projected point is kept from an edge that rounding could put it beyond, m.
constexpr double kInset = 1e-6;

/// A straight part of the border, with ground on one side only.
struct Stretch {
  Edge line;
  Point inward;
  double end = 0;  ///< The length of the border up to its far end, m.
};

Point moved(Point point, Point direction, double metres) {
  return {point.x + metres * direction.x, point.y + metres * direction.y};
}

std::vector<Polygon> polygons_of(const std::vector<Outline>& outlines) {
  std::vector<Polygon> polygons;
  for (const Outline& outline : outlines) {
    Polygon& rings = polygons.emplace_back();
    bool is_closed = true;
    for (const Edge& edge : outline.edges()) {
      if (is_closed) rings.emplace_back();
      rings.back().push_back(edge.from);
      is_closed = squared_distance(edge.to, rings.back().front()) == 0;
    }
  }
  return polygons;
}

/// Whether their boxes come within a metre, which is far more than any rounding.
bool is_near(const Edge& edge, const Outline& outline) {
  return std::max(edge.from.x, edge.to.x) + 1 >= outline.lower().x &&
         std::min(edge.from.x, edge.to.x) - 1 <= outline.upper().x &&
         std::max(edge.from.y, edge.to.y) + 1 >= outline.lower().y &&
         std::min(edge.from.y, edge.to.y) - 1 <= outline.upper().y;
}

}  // namespace

struct Site::Shape {
  std::vector<Outline> regions{};
  Point centre{};
  double radius = 0;  ///< Positive if a circle stands in for the regions.
  std::vector<Outline> exclusions{};
  std::vector<Stretch> border{};
  double arc_length = 0;  ///< The circle's, unless it is all excluded. It follows the stretches.

  [[nodiscard]] bool contains(Point point) const {
    const auto holds = [&](const Outline& region) {
      return region.side_of(point) != Outline::Side::outside;
    };
    const auto bars = [&](const Outline& zone) {
      return zone.side_of(point) == Outline::Side::inside;
    };
    const bool in_region = radius > 0 ? squared_distance(point, centre) <= radius * radius
                                      : std::any_of(regions.begin(), regions.end(), holds);
    return in_region && std::none_of(exclusions.begin(), exclusions.end(), bars);
  }

  [[nodiscard]] Point on_circle(Point towards) const {
    const double distance = std::hypot(towards.x - centre.x, towards.y - centre.y);
    if (!(distance > 0)) return {centre.x + radius - kInset, centre.y};
    return moved(centre, {towards.x - centre.x, towards.y - centre.y},
                 (radius - kInset) / distance);
  }

  [[nodiscard]] Point on_arc(double metres) const {
    return on_circle(moved(centre, {std::cos(metres / radius), std::sin(metres / radius)}, radius));
  }

  /// In a sharp corner the point must back off along the edge before there is room beside it.
  [[nodiscard]] Point on_stretch(const Stretch& stretch, double share) const {
    const Edge& line = stretch.line;
    const double inset = stretch.inward.x == 0 || stretch.inward.y == 0 ? 0 : kInset;
    for (double back = kInset / line.length(); back < 0.5; back *= 4) {
      const Point point = moved(line.at(std::clamp(share, back, 1 - back)), stretch.inward, inset);
      if (contains(point)) return point;
    }
    return moved(line.at(0.5), stretch.inward, kInset);
  }

  /// Where other edges, or the circle, cut `edge`, as ascending shares from 0 to 1.
  [[nodiscard]] std::vector<double> cuts_of(const Edge& edge, const Outline& owner) const {
    std::vector<double> cuts{0, 1};
    for (const auto* outlines : {&regions, &exclusions}) {
      for (const Outline& outline : *outlines) {
        if (&outline == &owner || !is_near(edge, outline)) continue;
        for (const Edge& other : outline.edges()) {
          if (const auto share = edge.share_meeting(other)) cuts.push_back(*share);
        }
      }
    }
    const double squared = squared_distance(edge.from, edge.to);
    const double middle = ((centre.x - edge.from.x) * (edge.to.x - edge.from.x) +
                           (centre.y - edge.from.y) * (edge.to.y - edge.from.y)) /
                          squared;
    const double half_chord = radius * radius - squared_distance(edge.at(middle), centre);
    if (half_chord > 0) {
      for (const double side : {-1.0, 1.0}) {
        cuts.push_back(std::clamp(middle + side * std::sqrt(half_chord / squared), 0.0, 1.0));
      }
    }
    std::sort(cuts.begin(), cuts.end());
    return cuts;
  }

  // A seam between two exclusion zones is legal, but has no ground beside it and is left out.
  void add_to_border(const Edge& line) {
    const double length = line.length();
    if (length < 8 * kInset) return;
    const Point left{(line.from.y - line.to.y) / length, (line.to.x - line.from.x) / length};
    const bool on_left = contains(moved(line.at(0.5), left, kInset));
    if (on_left == contains(moved(line.at(0.5), left, -kInset))) return;
    border.push_back({line, on_left ? left : Point{-left.x, -left.y}, straight_length() + length});
  }

  void trace_border() {
    border.clear();
    for (const auto* outlines : {&regions, &exclusions}) {
      for (const Outline& outline : *outlines) {
        for (const Edge& edge : outline.edges()) {
          const std::vector<double> cuts = cuts_of(edge, outline);
          for (std::size_t i = 1; i < cuts.size(); ++i) {
            add_to_border({edge.at(cuts[i - 1]), edge.at(cuts[i])});
          }
        }
      }
    }
    const bool has_arc = radius > 0 && (!border.empty() || contains(on_arc(0)));
    arc_length = has_arc ? 2 * std::numbers::pi * radius : 0;
  }

  [[nodiscard]] double straight_length() const { return border.empty() ? 0 : border.back().end; }
};

Ground Site::ground() const {
  constexpr int kSides = 180;
  Ground ground{polygons_of(shape_->regions), polygons_of(shape_->exclusions)};
  if (shape_->radius == 0) return ground;
  Ring& circle = ground.regions.emplace_back(1).front();
  for (int i = 0; i < kSides; ++i) {
    circle.push_back(shape_->on_arc(2 * std::numbers::pi * shape_->radius * i / kSides));
  }
  return ground;
}

Polygon rectangle(Point lower, Point upper) {
  return {{lower, {upper.x, lower.y}, upper, {lower.x, upper.y}}};
}

Site::Site(Shape shape) : lower_{HUGE_VAL, HUGE_VAL}, upper_{-HUGE_VAL, -HUGE_VAL} {
  if (shape.radius > 0) {
    lower_ = moved(shape.centre, {1, 1}, -shape.radius);
    upper_ = moved(shape.centre, {1, 1}, shape.radius);
  }
  for (const Outline& region : shape.regions) {
    lower_ = {std::min(lower_.x, region.lower().x), std::min(lower_.y, region.lower().y)};
    upper_ = {std::max(upper_.x, region.upper().x), std::max(upper_.y, region.upper().y)};
  }
  shape.trace_border();
  shape_ = std::make_shared<const Shape>(std::move(shape));
}

Site::Site(Point lower, Point upper) : Site(std::vector<Polygon>{rectangle(lower, upper)}) {
  is_rectangle_ = true;
}

Site::Site(std::vector<Polygon> regions)
    : Site(Shape{.regions = {regions.begin(), regions.end()}}) {}

Site Site::circle(Point centre, double radius) {
  return Site(Shape{.centre = centre, .radius = radius});
}

Site Site::without(const std::vector<Polygon>& exclusions) const {
  if (exclusions.empty()) return *this;
  Shape shape = *shape_;
  for (const Polygon& zone : exclusions) shape.exclusions.emplace_back(zone);
  return Site(std::move(shape));
}

bool Site::contains(Point point) const {
  return point.x >= lower_.x && point.x <= upper_.x && point.y >= lower_.y && point.y <= upper_.y &&
         (is_rectangle_ || shape_->contains(point));
}

Point Site::nearest(Point point) const {
  if (is_rectangle_) {
    return {std::clamp(point.x, lower_.x, upper_.x), std::clamp(point.y, lower_.y, upper_.y)};
  }
  if (contains(point)) return point;
  const Stretch* closest = nullptr;
  double least = HUGE_VAL;
  for (const Stretch& stretch : shape_->border) {
    const double squared =
        squared_distance(point, stretch.line.at(stretch.line.share_nearest(point)));
    if (closest != nullptr && !(squared < least)) continue;
    closest = &stretch;
    least = squared;
  }
  if (shape_->radius > 0 || closest == nullptr) {
    const Point radial = shape_->on_circle(point);
    if (closest == nullptr || (squared_distance(point, radial) < least && contains(radial))) {
      return radial;
    }
  }
  return shape_->on_stretch(*closest, closest->line.share_nearest(point));
}

Point Site::random_point(Random& random) const {
  // Parcels that are tiny beside their bounding box get points on their edges instead.
  constexpr int kTries = 1000;
  for (int tries = 1;; ++tries) {
    const Point point{random.uniform(lower_.x, upper_.x), random.uniform(lower_.y, upper_.y)};
    if (is_rectangle_ || tries == kTries) return nearest(point);
    if (contains(point)) return point;
  }
}

double Site::border_length() const { return shape_->straight_length() + shape_->arc_length; }

Point Site::border_point(double metres) const {
  const std::vector<Stretch>& border = shape_->border;
  if (shape_->radius > 0 && metres >= shape_->straight_length()) {
    return nearest(shape_->on_arc(metres - shape_->straight_length()));
  }
  if (border.empty()) return lower_;
  const Stretch& stretch = *std::partition_point(
      border.begin(), border.end() - 1, [&](const Stretch& each) { return each.end < metres; });
  return shape_->on_stretch(stretch, 1 - (stretch.end - metres) / stretch.line.length());
}

std::size_t Site::walls() const { return shape_->border.size() + 1; }

std::vector<Wall> Site::walls_near(Point point, double reach) const {
  // Closer than this, rounding blurs the direction from the wall to the point.
  constexpr double kTouching = 100 * kInset;
  std::vector<Wall> walls;
  for (std::size_t id = 0; id < shape_->border.size(); ++id) {
    const Stretch& stretch = shape_->border[id];
    const Point foot = stretch.line.at(stretch.line.share_nearest(point));
    if (squared_distance(point, foot) >= reach * reach) continue;
    const double distance = std::sqrt(squared_distance(point, foot));
    const Point normal = distance < kTouching
                             ? stretch.inward
                             : Point{(point.x - foot.x) / distance, (point.y - foot.y) / distance};
    walls.push_back({id, normal, std::max(0.0, distance - kInset)});
  }
  const Point centre = shape_->centre;
  const double out = std::sqrt(squared_distance(point, centre));
  if (shape_->radius > 0 && out > 0 && shape_->radius - out < reach) {
    walls.push_back({shape_->border.size(),
                     {(centre.x - point.x) / out, (centre.y - point.y) / out},
                     std::max(0.0, shape_->radius - out - kInset)});
  }
  return walls;
}

}  // namespace skerry
