#include "layout/pareto/proposals.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "parts/geometry.hpp"
#include "parts/own_variables.hpp"

namespace skerry {

std::optional<Point> propose_place(const Layout& layout, const LayoutEditor& editor, std::size_t i,
                                   Mover& mover, Random& random) {
  mover.focus(i);
  const std::size_t count = editor.count();
  const double pitch = diagonal_of(layout.site()) / std::sqrt(2 * static_cast<double>(count));
  constexpr int kTries = 12;
  for (int tries = 0; tries < kTries; ++tries) {
    const double kind = random.uniform();
    std::optional<Point> place;
    if (kind < 0.1) {
      place = mover.anywhere(editor, random);
    } else if (kind < 0.4 || i == count) {
      place = mover.near(editor, editor.point(random.index(count)), layout.spacing() / 2, random);
    } else {
      place =
          mover.near(editor, editor.point(i), any_scale(0.02 * pitch, 0.7 * pitch, random), random);
    }
    // Sliding often ends where the point already is.
    if (place &&
        (i == count || squared_distance(*place, editor.point(i)) >= 1e-12 * pitch * pitch)) {
      return place;
    }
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
  const Point axis = polar(1, angle);
  enum Kind : std::size_t { kScale, kStretch, kTurn, kSlide, kKinds };
  const std::size_t kind = random.index(kKinds);
  for (std::size_t i = 0; i < count; ++i) {
    const Point arm{design[2 * i] - centre.x, design[2 * i + 1] - centre.y};
    Point moved{arm.x * (1 + amount), arm.y * (1 + amount)};
    if (kind == kTurn) {
      moved = {arm.x * std::cos(amount) - arm.y * std::sin(amount),
               arm.x * std::sin(amount) + arm.y * std::cos(amount)};
    } else if (kind != kScale) {
      const double length = kind == kStretch ? dot(arm, axis) : diagonal_of(layout.site()) / 4;
      moved = {arm.x + amount * length * axis.x, arm.y + amount * length * axis.y};
    }
    set_point(design, i, {centre.x + moved.x, centre.y + moved.y});
  }
}

}  // namespace skerry
