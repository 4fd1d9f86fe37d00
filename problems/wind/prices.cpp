#include "wind/prices.hpp"

#include <algorithm>
#include <cmath>

namespace skerry::wind {

// Nanoseconds, fitted to the benchmark on one core with AVX-512.
Prices wind_prices(const Farm& farm) {
  const Plant& plant = farm.plant;
  const double count = static_cast<double>(farm.layout.count()) *
                       (farm.layout.counting() == Counting::free ? 0.7 : 1);
  const auto directions = static_cast<double>(plant.rose.size());
  const auto speeds = static_cast<double>(plant.rose.front().winds.size());
  const bool is_table = plant.turbine.curve == Turbine::Curve::table;

  double pair = 3;          // One pair's wakes.
  double repricing = 2.5;   // The cells that they touch.
  double turbine = 24 * 4;  // All the cells of one turbine.
  if (plant.is_gaussian()) {
    const double vectors = std::ceil(directions / 16);
    const double felt = 0.8 + 0.2 * vectors;
    const double cells = is_table ? 40 : 8 + 0.8 * std::min(speeds, 32.0);
    pair = 2 * vectors + 14 * felt;
    repricing = cells * felt;
    turbine = 2 * vectors * cells;
  }
  double measures = 0;
  for (const Goal goal : farm.goals) {
    if (goal == Goal::cable) measures += count * count * 1.5;
    if (goal == Goal::area) measures += count * 50;
  }
  const double evaluation = 300 + count * (count * pair / 2 + turbine + 100) + measures;
  const double row = 150 + count * (pair + repricing) + turbine;
  const double exact =
      count * directions * (count * (is_table ? 3 + speeds : 5) + 40 * std::max(speeds, 36.0));
  return {.evaluation = 1e-9 * evaluation,
          .gradient = 1e-9 * (1.7 * evaluation + 1500 * count),
          .report = 1e-9 * exact,
          .move = 1e-9 * std::min(row + measures, 0.99 * evaluation),
          .lift = 1e-9 * row * (plant.is_gaussian() ? 2 : 1.3)};
}

}  // namespace skerry::wind
