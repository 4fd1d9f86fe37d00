#include "wind/model/wind_axes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>

namespace skerry::wind {
namespace {

struct Axis {
  double bearing = 0;  ///< From 0 up to 180.
  std::array<std::size_t, 2> sectors{WindAxes::kCalm, WindAxes::kCalm};
};

std::vector<Axis> axes_of(const Rose& rose) {
  std::vector<Axis> axes;
  for (std::size_t i = 0; i < rose.size(); ++i) {
    const double turned = rose[i].bearing - 360 * std::floor(rose[i].bearing / 360);
    const std::size_t side = turned >= 180 ? 1 : 0;
    const double bearing = turned - 180.0 * static_cast<double>(side);
    auto axis = std::find_if(axes.begin(), axes.end(), [&](const Axis& known) {
      return std::abs(known.bearing - bearing) < 1e-9 && known.sectors[side] == WindAxes::kCalm;
    });
    if (axis == axes.end()) axis = axes.insert(axes.end(), {bearing});
    axis->sectors[side] = i;
  }
  std::stable_sort(axes.begin(), axes.end(),
                   [](const Axis& a, const Axis& b) { return a.bearing < b.bearing; });
  return axes;
}

}  // namespace

WindAxes::WindAxes(const Plant& plant, std::size_t lanes) {
  std::vector<Axis> all = axes_of(plant.rose);
  all.resize((all.size() + lanes - 1) / lanes * lanes, {all.back().bearing});
  for (const Axis& axis : all) {
    east.push_back(Sector{axis.bearing}.towards().x);
    north.push_back(Sector{axis.bearing}.towards().y);
  }
  for (const std::size_t side : {0, 1}) {
    for (const Axis& axis : all) sectors.push_back(axis.sectors[side]);
  }

  const Turbine& turbine = plant.turbine;
  std::map<double, std::vector<double>, std::greater<>> by_speed;
  constexpr std::size_t kMostSpeeds = 32;
  for (std::size_t cell = 0; cell < cells() && by_speed.size() <= kMostSpeeds; ++cell) {
    if (sectors[cell] == kCalm) continue;
    for (const Wind& wind : plant.rose[sectors[cell]].winds) {
      if (wind.speed <= turbine.speeds[0]) continue;
      by_speed.try_emplace(wind.speed, cells()).first->second[cell] +=
          plant.energy_per_kilowatt() * wind.probability * turbine.powers[0];
    }
  }
  if (turbine.curve != Turbine::Curve::cubic || by_speed.empty() || by_speed.size() > kMostSpeeds ||
      by_speed.begin()->first >= turbine.speeds[2]) {
    table.emplace(plant);
    return;
  }
  const double ramp = turbine.speeds[1] - turbine.speeds[0];
  ramp_start = turbine.speeds[0] / ramp;
  rated_weights.resize(cells());
  for (const auto& [speed, row] : by_speed) {
    ramps.push_back(speed / ramp);
    weights.insert(weights.end(), row.begin(), row.end());
    if ((1 - kMildDeficit) * speed < turbine.speeds[1] * (1 + 1e-9)) continue;
    ++rated_speeds;
    for (std::size_t cell = 0; cell < cells(); ++cell) rated_weights[cell] += row[cell];
  }
}

}  // namespace skerry::wind
