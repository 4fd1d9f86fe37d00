#include "wind/drawing.hpp"

#include <fmt/core.h>

#include "skerry/picture.hpp"

namespace skerry::wind {

void draw_farm(Problem& problem, const Farm& farm, std::span<const double> design,
               const Report& report, Picture& picture) {
  const Plant& plant = farm.plant;
  draw_layout(problem, design, report, "turbine", "turbine_energy", picture);
  for (std::size_t i = 0; i < picture.nodes.size(); ++i) {
    Picture::Node& turbine = picture.nodes[i];
    turbine.value /= plant.energy_per_kilowatt();
    if (plant.heights.size() == 1) continue;
    turbine.name +=
        fmt::format(", hub at {:g} m", plant.heights[farm.hub(design, i).height].metres);
  }
  picture.node_value = {"mean power", "kW"};

  picture.rose_name = "wind frequency";
  for (const Sector& sector : plant.rose) {
    double listed = 0;
    for (const Wind& wind : sector.winds) listed += wind.probability;
    picture.rose.push_back({sector.bearing, sector.shape > 0 ? sector.frequency : listed});
  }
  picture.caption = "Turbines by their mean power. The rose shows where the wind comes from.";
}

}  // namespace skerry::wind
