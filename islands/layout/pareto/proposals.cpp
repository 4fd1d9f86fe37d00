#include "layout/pareto/proposals.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "parts/geometry.hpp"
#include "parts/own_variables.hpp"

namespace skerry {
namespace {

/// Pushes a place out of the spacing of a point that it crowds, and then into the corner between
/// that point and the next. Short cables and small areas are made of such contacts.
Point slide_clear(const Layout& layout, const Design& design, std::size_t i, Point place) {
  const double reach = layout.spacing() * (1 + 1e-9);
  const auto crowded = [&]() -> std::optional<Point> {
    for (std::size_t j = 0; j < layout.count_of(design); ++j) {
      const double squared = squared_distance(place, point_at(design, j));
      if (j != i && squared > 0 && squared < layout.spacing() * layout.spacing()) {
        return point_at(design, j);
      }
    }
    return std::nullopt;
  };
  const std::optional<Point> a = crowded();
  if (!a) return place;
  const double push = reach / std::sqrt(squared_distance(place, *a));
  place = {a->x + push * (place.x - a->x), a->y + push * (place.y - a->y)};
  const std::optional<Point> b = crowded();
  if (!b || squared_distance(*a, *b) == 0) return place;
  const Point normal{a->y - b->y, b->x - a->x};
  const double height =
      std::copysign(std::sqrt(std::max(0.0, reach * reach / squared_distance(*a, *b) - 0.25)),
                    normal.x * (place.x - a->x) + normal.y * (place.y - a->y));
  return {(a->x + b->x) / 2 + height * normal.x, (a->y + b->y) / 2 + height * normal.y};
}

}  // namespace

std::optional<Point> propose_place(const Layout& layout, const Design& design, std::size_t i,
                                   Random& random) {
  const Site& site = layout.site();
  const std::size_t count = layout.count_of(design);
  const double pitch = diagonal_of(site) / std::sqrt(2 * static_cast<double>(count));
  const auto near = [&](std::size_t j, double reach) {
    const Point from = point_at(design, j);
    return site.nearest({from.x + reach * random.normal(), from.y + reach * random.normal()});
  };
  constexpr int kTries = 12;
  for (int tries = 0; tries < kTries; ++tries) {
    const double kind = random.uniform();
    Point place;
    if (kind < 0.1) {
      place = site.random_point(random);
    } else if (kind < 0.4 || i == count) {
      place = near(random.index(count), layout.spacing() / 2);
    } else {
      place = near(i, any_scale(0.02 * pitch, 0.7 * pitch, random));
    }
    place = slide_clear(layout, design, i, place);
    // Sliding often ends where the point already is.
    if (i < count && squared_distance(place, point_at(design, i)) < 1e-12 * pitch * pitch) continue;
    if (layout.is_free(design, place, i)) return place;
  }
  return std::nullopt;
}

void reshape(const Layout& layout, Design& design, Random& random) {
  const std::size_t count = layout.count_of(design);
  Point centre;
  for (std::size_t i = 0; i < count; ++i) {
    centre.x += design[2 * i] / static_cast<double>(count);
    centre.y += design[2 * i + 1] / static_cast<double>(count);
  }
  const double amount = any_scale(0.01, 0.2, random) * (random.chance(0.5) ? 1 : -1);
  const double angle = random.uniform(0, std::numbers::pi);
  const Point axis{std::cos(angle), std::sin(angle)};
  enum Kind : std::size_t { kScale, kStretch, kTurn, kSlide, kKinds };
  const std::size_t kind = random.index(kKinds);
  for (std::size_t i = 0; i < count; ++i) {
    const Point arm{design[2 * i] - centre.x, design[2 * i + 1] - centre.y};
    Point moved{arm.x * (1 + amount), arm.y * (1 + amount)};
    if (kind == kTurn) {
      moved = {arm.x * std::cos(amount) - arm.y * std::sin(amount),
               arm.x * std::sin(amount) + arm.y * std::cos(amount)};
    } else if (kind != kScale) {
      const double length =
          kind == kStretch ? arm.x * axis.x + arm.y * axis.y : diagonal_of(layout.site()) / 4;
      moved = {arm.x + amount * length * axis.x, arm.y + amount * length * axis.y};
    }
    set_point(design, i, {centre.x + moved.x, centre.y + moved.y});
  }
}

}  // namespace skerry
