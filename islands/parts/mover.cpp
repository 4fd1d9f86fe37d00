#include "parts/mover.hpp"

#include <algorithm>
#include <cmath>

#include "parts/geometry.hpp"

namespace skerry {
namespace {

Point stretched_from(Point centre, Point place, double stretch) {
  return {centre.x + stretch * (place.x - centre.x), centre.y + stretch * (place.y - centre.y)};
}

}  // namespace

void Mover::focus(std::size_t point) {
  point_ = point;
  centre_.reset();
}

std::optional<Point> Mover::near(const LayoutEditor& editor, Point from, double deviation,
                                 Random& random) {
  return freed(editor,
               {from.x + deviation * random.normal(), from.y + deviation * random.normal()});
}

std::optional<Point> Mover::anywhere(const LayoutEditor& editor, Random& random) {
  return freed(editor, layout_.site().random_point(random));
}

std::optional<Point> Mover::on_border(const LayoutEditor& editor, Random& random) {
  const Site& site = layout_.site();
  return freed(editor, site.border_point(random.uniform() * site.border_length()));
}

std::optional<Point> Mover::freed(const LayoutEditor& editor, Point place) {
  return contact_ == Contact::slide ? slid(editor, place) : cornered(editor, place);
}

/// The first of the other points that is within a spacing of `place`.
std::optional<Point> Mover::blocker_of(const LayoutEditor& editor, Point place) {
  const double least = layout_.spacing() * layout_.spacing();
  if (!centre_ || squared_distance(place, *centre_) > 0.99 * least) {
    centre_ = place;
    neighbours_.clear();
    const std::size_t count = editor.count();
    for (std::size_t i = 0; i < count; ++i) {
      if (squared_distance(place, editor.point(i)) < 4 * least && i != point_) {
        neighbours_.push_back(editor.point(i));
      }
    }
  }
  for (const Point other : neighbours_) {
    if (squared_distance(place, other) < least) return other;
  }
  return std::nullopt;
}

/// The factor on their distance that leaves the two just clear of each other.
double Mover::stretch_off(Point blocker, Point place) const {
  return std::sqrt(layout_.spacing() * layout_.spacing() / squared_distance(place, blocker)) *
         (1 + 1e-9);
}

std::optional<Point> Mover::slid(const LayoutEditor& editor, Point place) {
  constexpr int kMostSlides = 3;
  for (int slides = 0; slides < kMostSlides; ++slides) {
    place = layout_.site().nearest(place);
    const std::optional<Point> blocker = blocker_of(editor, place);
    if (!blocker) return place;
    const double stretch = stretch_off(*blocker, place);
    if (!(stretch < 10)) break;
    place = stretched_from(*blocker, place, stretch);
  }
  return std::nullopt;
}

std::optional<Point> Mover::cornered(const LayoutEditor& editor, Point place) {
  place = layout_.site().nearest(place);
  const std::optional<Point> a = blocker_of(editor, place);
  if (!a) return place;
  if (squared_distance(place, *a) == 0) return std::nullopt;
  place = stretched_from(*a, place, stretch_off(*a, place));
  if (const std::optional<Point> b = blocker_of(editor, place)) {
    if (squared_distance(*a, *b) == 0) return std::nullopt;
    // The corner is the apex of an isosceles triangle on the two, on the side that `place` is on.
    const Point normal{a->y - b->y, b->x - a->x};
    const double leg = stretch_off(*a, *b);
    const double height = std::copysign(std::sqrt(std::max(0.0, leg * leg - 0.25)),
                                        dot(normal, {place.x - a->x, place.y - a->y}));
    place = {(a->x + b->x) / 2 + height * normal.x, (a->y + b->y) / 2 + height * normal.y};
    if (blocker_of(editor, place)) return std::nullopt;
  }
  return layout_.site().contains(place) ? std::optional(place) : std::nullopt;
}

}  // namespace skerry
