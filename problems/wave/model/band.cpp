#include "wave/model/band.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "wave/model/free_surface.hpp"

namespace skerry::wave {
namespace {

using ByFrequency = std::vector<double>;

// These limits are calibrated against the full model, on grids and rows at the least spacing.

/// Three unknowns a buoy are enough in a sea where a pair of buoys risks less without order 2.
constexpr double kMostRiskOfMildSea = 4e-4;
/// By order from 1: how much risk the frequencies that go without it may add up to.
constexpr std::array<double, kMaxDegree> kMildBudgets{2.5e-4, HUGE_VAL, HUGE_VAL};
constexpr std::array<double, kMaxDegree> kStrictBudgets{1e-4, 4e-5, 2e-5};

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

/// Roughly how far scattering in one order can change the power at one frequency, as a fraction:
/// the wave that it sends to a neighbour, growing slowly with the number of buoys.
double interaction(const Buoy& buoy, int order, Pto pto, std::size_t buoys) {
  constexpr double kNeighbour = 50;  // m
  const auto size = [&](int m) {
    return 1 / std::abs(buoy.scattering(m, pto).inverse_strength.value);
  };
  const double strength = order == 1 ? size(0) + size(1) : std::abs(buoy.higher_strength(order));
  const Complex carried =
      travelling_factor(2, buoy.wavenumber()) * hankel_functions(buoy.wavenumber() * kNeighbour)[0];
  return std::min(1.0,
                  2 * strength * std::abs(carried) * std::cbrt(static_cast<double>(buoys - 1)));
}

/// The share of the farm's power that leaving out `order` puts in doubt, at the worst setting.
ByFrequency risks_without(int order, const Farm& farm, const Climate& climate) {
  const std::vector<Buoy> buoys(climate.frequencies.begin(), climate.frequencies.end());
  ByFrequency risks(buoys.size());
  for (const Pto pto : possible_settings(farm.pto_mode)) {
    ByFrequency watts(buoys.size());
    for (std::size_t l = 0; l < buoys.size(); ++l) {
      watts[l] = climate.total_weight(l) * buoys[l].isolated_power(pto);
    }
    const double total = std::accumulate(watts.begin(), watts.end(), 0.0);
    for (std::size_t l = 0; l < buoys.size(); ++l) {
      if (watts[l] == 0) continue;
      // Higher orders absorb nothing, so their errors partly cancel between headings.
      const std::vector<double>& weights = climate.weights[l];
      const double focus =
          order == 1 ? 1
                     : *std::max_element(weights.begin(), weights.end()) / climate.total_weight(l);
      risks[l] = std::max(risks[l],
                          watts[l] / total * focus * interaction(buoys[l], order, pto, farm.buoys));
    }
  }
  return risks;
}

}  // namespace

std::vector<double> interaction_stakes(const Farm& farm, const Climate& climate) {
  return risks_without(1, farm, climate);
}

Band choose_band(const Farm& farm, const Climate& climate) {
  const ByFrequency pair_risks = risks_without(2, Farm{2}, climate);
  const bool mild = std::accumulate(pair_risks.begin(), pair_risks.end(), 0.0) < kMostRiskOfMildSea;
  const auto& budgets = mild ? kMildBudgets : kStrictBudgets;
  Band band(climate.frequencies.size());
  for (int order = 1; order <= kMaxDegree; ++order) {
    const ByFrequency risks = risks_without(order, farm, climate);
    std::vector<std::size_t> safest_first(band.size());
    std::iota(safest_first.begin(), safest_first.end(), 0);
    std::stable_sort(safest_first.begin(), safest_first.end(),
                     [&](std::size_t a, std::size_t b) { return risks[a] < risks[b]; });
    double spent = 0;
    for (const std::size_t l : safest_first) {
      spent += risks[l];
      if (spent > budgets[order - 1] && band[l] == order - 1) band[l] = order;
    }
  }
  return band;
}

}  // namespace skerry::wave
