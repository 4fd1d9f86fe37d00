#include "wind/model/plain_model.hpp"

#include <algorithm>
#include <cmath>

namespace skerry::wind {
namespace {

struct Wake {
  double metres = 0;  ///< From its rotor, along the wind.
  double share = 0;   ///< Of its peak deficit.
};

void find_wakes(const Plant& plant, std::span<const Hub> hubs, const Hub& receiver, Point wind,
                std::vector<Wake>& wakes) {
  // Ten deviations from its axis, a Gaussian wake is far below a double's last digit.
  const double reach = plant.is_gaussian() ? 10 : 1;
  const double first_width = plant.first_width();
  const double spread = plant.spread();
  wakes.clear();
  for (const Hub& source : hubs) {
    const Point apart{receiver.place.x - source.place.x, receiver.place.y - source.place.y};
    const double downwind = apart.x * wind.x + apart.y * wind.y;
    // The competition's cone reaches upwind of its rotor, as far as its tip.
    if (&source == &receiver || (downwind <= 0 && plant.model != Model::windflo)) continue;
    const double width = first_width + spread * downwind;
    double aside = std::abs(apart.y * wind.x - apart.x * wind.y);
    if (receiver.height != source.height) {
      aside = std::hypot(
          aside, plant.heights[receiver.height].metres - plant.heights[source.height].metres);
    }
    if (!(aside < reach * width)) continue;
    wakes.push_back({std::abs(downwind),
                     plant.is_gaussian() ? std::exp(-aside * aside / (2 * width * width)) : 1});
  }
}

double deficit_of(const Plant& plant, const std::vector<Wake>& wakes, double thrust) {
  double squares = 0;
  for (const Wake& wake : wakes) {
    const double deficit = wake.share * plant.peak_deficit(thrust, wake.metres);
    squares += deficit * deficit;
  }
  return std::sqrt(std::min(squares, 1.0));
}

double sector_energy(const Plant& plant, const Sector& sector, std::size_t height,
                     const std::vector<Wake>& wakes) {
  if (plant.turbine.curve != Turbine::Curve::table) {
    return plant.energy_in(sector, height, deficit_of(plant, wakes, plant.turbine.thrust));
  }
  double energy = 0;
  for (const Wind& wind : sector.winds) {
    const double thrust = plant.turbine.thrust_at(wind.speed);
    energy += plant.energy_in(wind, height, thrust > 0 ? deficit_of(plant, wakes, thrust) : 0);
  }
  return energy;
}

}  // namespace

std::vector<double> plain_energies(const Plant& plant, std::span<const Hub> hubs) {
  std::vector<double> energies(hubs.size());
  std::vector<Wake> wakes;
  for (const Sector& sector : plant.rose) {
    const Point wind = sector.towards();
    for (std::size_t i = 0; i < hubs.size(); ++i) {
      find_wakes(plant, hubs, hubs[i], wind, wakes);
      energies[i] += sector_energy(plant, sector, hubs[i].height, wakes);
    }
  }
  return energies;
}

}  // namespace skerry::wind
