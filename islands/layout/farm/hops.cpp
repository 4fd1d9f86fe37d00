#include "layout/farm/hops.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "parts/geometry.hpp"

namespace skerry {
namespace {

Point scattered(Point centre, double deviation, Random& random) {
  return {centre.x + deviation * random.normal(), centre.y + deviation * random.normal()};
}

}  // namespace

std::vector<std::size_t> ranked_from(Point centre, const Design& design, std::size_t count) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return squared_distance(centre, point_at(design, a)) <
           squared_distance(centre, point_at(design, b));
  });
  return order;
}

void disturb_points(const Layout& layout, Design& design, Random& random) {
  const double kind = random.uniform();
  const Point centre = point_at(design, random.index(layout.count()));
  if (kind < 0.8) {
    const Point place = kind < 0.6 ? scattered(centre, 0.8 * layout.spacing(), random)
                                   : layout.site().random_point(random);
    return set_point(design, random.index(layout.count()), place);
  }
  const bool is_local = kind < 0.95;
  const double radius = is_local ? layout.spacing() * random.uniform(2, 6) : HUGE_VAL;
  for (std::size_t i = 0; i < layout.count(); ++i) {
    const Point point = point_at(design, i);
    if (squared_distance(centre, point) > radius * radius) continue;
    set_point(design, i, scattered(point, (is_local ? 0.7 : 0.3) * layout.spacing(), random));
  }
}

void turn_half(const Layout& layout, Design& design) {
  for (std::size_t i = 0; i < layout.count(); ++i) {
    set_point(design, i, opposite(layout.site(), point_at(design, i)));
  }
}

void cross_region(const Layout& layout, Design& design, const Design& donor, Random& random) {
  Point centre = layout.site().random_point(random);
  if (random.chance(0.5)) {
    // From far away, a circle's edge is a line.
    const double far = 100 * diagonal_of(layout.site());
    const double angle = random.uniform(0, 2 * std::numbers::pi);
    centre = towards(centre, angle, far);
  }
  const std::vector<std::size_t> leaving = ranked_from(centre, design, layout.count());
  const std::vector<std::size_t> coming = ranked_from(centre, donor, layout.count());
  const std::size_t taken = 1 + random.index((layout.count() + 1) / 2);
  for (std::size_t k = 0; k < taken; ++k) {
    set_point(design, leaving[k], point_at(donor, coming[k]));
    std::copy_n(donor.data() + layout.own_start(donor, coming[k]), layout.own_variables(),
                design.data() + layout.own_start(design, leaving[k]));
  }
}

}  // namespace skerry
