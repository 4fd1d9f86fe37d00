#include "band.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "free_surface.hpp"

namespace skerry::wave {
namespace {

/// The share of the power that the frequencies left out may get wrong in the densest farm.
constexpr double kErrorBudget = 6e-5;

/// The settings for which the band must hold.
std::vector<Pto> possible_settings(PtoMode mode) {
  if (mode == PtoMode::fixed) return {Pto{}};
  constexpr int kSteps = 24;
  std::vector<Pto> settings;
  for (int step = 0; step <= kSteps; ++step) {
    const double stiffness =
        std::lerp(kLowestPto.stiffness, kHighestPto.stiffness, 1.0 * step / kSteps);
    settings.push_back({stiffness, kLowestPto.damping});
    settings.push_back({stiffness, kHighestPto.damping});
  }
  return settings;
}

/// A generous estimate of how far interaction can change the power at one frequency, as a fraction
/// of the isolated buoys'. It is the wave scattered to a neighbour, times the rows that add to it.
double interaction(const Buoy& buoy, Pto pto, std::size_t buoys) {
  constexpr double kNeighbour = 50;  // m
  const double strength = 1 / std::abs(buoy.scattering(0, pto).inverse_strength.value) +
                          1 / std::abs(buoy.scattering(1, pto).inverse_strength.value);
  const double scattered = strength * std::abs(travelling_factor(2, buoy.wavenumber()) *
                                               hankel_functions(buoy.wavenumber() * kNeighbour)[0]);
  return std::min(1.0, 2 * scattered * std::sqrt(static_cast<double>(buoys - 1)));
}

}  // namespace

Band choose_band(const Farm& farm, const Climate& climate) {
  std::vector<Buoy> buoys;
  for (std::size_t l = 0; l < kFrequencies; ++l) buoys.emplace_back(angular_frequency(l));

  std::array<double, kFrequencies> risks{};
  for (const Pto pto : possible_settings(farm.pto_mode)) {
    std::array<double, kFrequencies> watts{};
    for (std::size_t l = 0; l < kFrequencies; ++l) {
      watts[l] = climate.total_weight(l) * buoys[l].isolated_power(pto);
    }
    const double total = std::accumulate(watts.begin(), watts.end(), 0.0);
    for (std::size_t l = 0; l < kFrequencies; ++l) {
      risks[l] = std::max(risks[l], watts[l] / total * interaction(buoys[l], pto, farm.buoys));
    }
  }

  Band band;
  band.set();
  double spent = 0;
  while (band.any()) {
    const auto safest = std::min_element(risks.begin(), risks.end());
    spent += *safest;
    if (spent > kErrorBudget) break;
    band.reset(safest - risks.begin());
    *safest = HUGE_VAL;
  }
  return band;
}

}  // namespace skerry::wave
