#include "wave/drawing.hpp"

#include <numbers>

#include "skerry/picture.hpp"

namespace skerry::wave {

void draw_farm(Problem& problem, const Climate& climate, std::span<const double> design,
               const Report& report, Picture& picture) {
  draw_layout(problem, design, report, "buoy", "buoy_power", picture);
  for (Picture::Node& buoy : picture.nodes) buoy.value /= 1000;
  picture.node_value = {"mean power", "kW"};

  picture.rose_name = "wave energy";
  for (std::size_t h = 0; h < climate.headings.size(); ++h) {
    // In deep water a wave's flux of energy goes as its squared amplitude over its frequency.
    double flux = 0;
    for (std::size_t l = 0; l < climate.frequencies.size(); ++l) {
      flux += climate.weights[l][h] / climate.frequencies[l];
    }
    picture.rose.push_back({270 - climate.headings[h] * 180 / std::numbers::pi, flux});
  }
  picture.caption = "Buoys by their mean power. The rose shows where the waves' energy comes from.";
}

}  // namespace skerry::wave
