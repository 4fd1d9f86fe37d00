#include "general/multi_objective/layout_variation.hpp"

#include <algorithm>
#include <cmath>

#include "parts/random_places.hpp"

namespace skerry {

Block random_block(const Site& site, Random& random) {
  const auto corner = [&] {
    return Point{random.uniform(site.lower().x, site.upper().x),
                 random.uniform(site.lower().y, site.upper().y)};
  };
  const Point a = corner();
  const Point b = corner();
  return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
}

void implant_block(const Layout& layout, const Block& block, const Design& donor, Design& child,
                   Random& random) {
  std::vector<std::size_t> incoming;
  for (std::size_t i = 0; i < layout.count_of(donor); ++i) {
    if (block.contains(point_at(donor, i))) incoming.push_back(i);
  }
  std::vector<std::size_t> vacated;
  std::vector<std::size_t> staying;
  for (std::size_t i = 0; i < layout.count_of(child); ++i) {
    const Point point = point_at(child, i);
    const auto crowds = [&](std::size_t j) {
      return squared_distance(point, point_at(donor, j)) < layout.spacing() * layout.spacing();
    };
    const bool goes =
        block.contains(point) || std::any_of(incoming.begin(), incoming.end(), crowds);
    (goes ? vacated : staying).push_back(i);
  }
  random.shuffle(staying);
  while (vacated.size() < incoming.size()) {
    if (layout.count_of(child) < layout.count()) {
      vacated.push_back(layout.count_of(child));
      layout.add_point(child, {});
    } else {
      vacated.push_back(staying.back());
      staying.pop_back();
    }
  }
  for (std::size_t k = 0; k < incoming.size(); ++k) {
    set_point(child, vacated[k], point_at(donor, incoming[k]));
    std::copy_n(donor.data() + layout.own_start(donor, incoming[k]), layout.own_variables(),
                child.data() + layout.own_start(child, vacated[k]));
  }
  // Downwards, since a removal renumbers the last point.
  for (std::size_t k = vacated.size(); k-- > incoming.size();) {
    if (layout.counting() == Counting::free && layout.count_of(child) > 1) {
      layout.remove_point(child, vacated[k]);
    } else {
      set_point(child, vacated[k], random_place(layout, child, vacated[k], random).point);
    }
  }
}

void move_point(const Layout& layout, Design& design, std::size_t i, Random& random) {
  const Site& site = layout.site();
  const Point home = point_at(design, i);
  // Half the pitch of a square grid that would fill the bounding box.
  double reach = std::sqrt((site.upper().x - site.lower().x) * (site.upper().y - site.lower().y) /
                           static_cast<double>(layout.count_of(design))) /
                 2;
  constexpr int kTries = 30;
  for (int tries = 0; tries < kTries; ++tries, reach *= 0.9) {
    const Point place =
        site.nearest({home.x + reach * random.normal(), home.y + reach * random.normal()});
    if (layout.is_free(design, place, i)) return set_point(design, i, place);
  }
}

void change_count(const Layout& layout, Design& design, Random& random) {
  const std::size_t count = layout.count_of(design);
  if (count < layout.count() && (count == 1 || random.chance(0.5))) {
    layout.add_point(design, random_place(layout, design, count, random).point);
  } else if (count > 1) {
    layout.remove_point(design, random.index(count));
  }
}

}  // namespace skerry
