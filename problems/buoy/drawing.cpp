#include "buoy/drawing.hpp"

#include <algorithm>

namespace skerry::buoy {

void draw_side(const Water& water, const Cylinder& cylinder, const Tethers& tethers,
               Picture& picture) {
  const double top = -water.submergence;
  const double bottom = top - cylinder.height;
  const double level = top - cylinder.height / 2 - tethers.down;
  const double reach = tethers.out - tethers.stretch.surge * tethers.length;
  // The cosines of the tethers' azimuths.
  for (const double share : {1.0, -0.5}) {
    const std::size_t first = picture.nodes.size();
    picture.nodes.push_back(
        {.place = {share * tethers.out, level}, .name = "attachment", .is_source = true});
    picture.nodes.push_back(
        {.place = {share * reach, -water.depth}, .name = "anchor", .is_source = true});
    picture.links.push_back({.from = first, .to = first + 1, .name = "tether"});
  }
  picture.sources = "tether's end";
  picture.plain_links = "tether";

  const auto box = [](double half_width, double low, double high) {
    return Ring{{-half_width, low}, {half_width, low}, {half_width, high}, {-half_width, high}};
  };
  const double half_width = 1.1 * std::max({reach, cylinder.radius, water.depth / 2});
  picture.ground.regions = {{box(half_width, -water.depth, 0), box(cylinder.radius, bottom, top)}};
  picture.length_unit = "m";
  picture.caption = "The cylinder in the water, from the side. The left tether hides a third.";
}

}  // namespace skerry::buoy
