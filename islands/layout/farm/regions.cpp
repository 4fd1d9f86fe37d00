#include "layout/farm/regions.hpp"

#include <algorithm>

namespace skerry {

void copy_own_variables(const Layout& layout, const Design& from, std::size_t i, Design& to,
                        std::size_t j) {
  std::copy_n(from.data() + layout.own_start(from, i), layout.own_variables(),
              to.data() + layout.own_start(to, j));
}

// Two points that are each other's nearest would be matched first in any case.
void align(const Layout& layout, Design& design, const Design& reference) {
  PointList loose = moved_points(layout, design, reference, layout.spacing() / 4);
  PointList vacant = loose;
  const Design given = design;
  const auto nearest = [](Point place, const Design& among, PointList& points) {
    return std::min_element(points.begin(), points.end(), [&](std::size_t a, std::size_t b) {
      return squared_distance(place, point_at(among, a)) <
             squared_distance(place, point_at(among, b));
    });
  };
  for (std::size_t k = 0; !loose.empty(); ++k) {
    const auto point = loose.begin() + static_cast<std::ptrdiff_t>(k % loose.size());
    const auto place = nearest(point_at(given, *point), reference, vacant);
    if (nearest(point_at(reference, *place), given, loose) != point) continue;
    set_point(design, *place, point_at(given, *point));
    copy_own_variables(layout, given, *point, design, *place);
    loose.erase(point);
    vacant.erase(place);
  }
}

PointList moved_points(const Layout& layout, const Design& design, const Design& reference,
                       double metres) {
  PointList moved;
  for (std::size_t i = 0; i < layout.count_of(design); ++i) {
    if (squared_distance(point_at(design, i), point_at(reference, i)) > metres * metres)
      moved.push_back(i);
  }
  return moved;
}

bool is_same_optimum(const Layout& layout, Design design, const Design& reference) {
  align(layout, design, reference);
  return moved_points(layout, design, reference, kRealMove * layout.spacing()).empty();
}

}  // namespace skerry
