#include "wave/fast/fine_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace skerry::wave {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

}  // namespace

double usual_heading_bin(const Climate& climate) {
  constexpr double kWidestBin = 45;  // Headings further apart are separate swells.
  constexpr double kCommonBin = 15;
  const std::vector<double>& headings = climate.headings;
  double gap = headings.front() + 360 * kDegree - headings.back();
  for (std::size_t h = 1; h < headings.size(); ++h)
    gap = std::min(gap, headings[h] - headings[h - 1]);
  const double degrees = std::round(gap / kDegree * 1e6) / 1e6;
  return degrees <= kWidestBin ? degrees : kCommonBin;
}

std::size_t fine_headings_per_bin(const Climate& climate, double bin) {
  constexpr double kWidestStep = 3;  // degrees
  constexpr std::size_t kMostFineHeadings = 720;
  const auto wanted = static_cast<std::size_t>(std::ceil(bin / kWidestStep));
  return std::max<std::size_t>(1, std::min(wanted, kMostFineHeadings / climate.headings.size()));
}

Climate refined(const Climate& climate, double bin) {
  FrequencyGrid grid = climate.grid;
  grid.count = (grid.count - 1) * kFineSteps + 1;
  Climate fine = sea::make_climate(climate.seas, grid);
  const std::size_t parts = fine_headings_per_bin(climate, bin);
  const double share = 1 / static_cast<double>(parts);
  std::vector<double> headings;
  for (const double centre : fine.headings) {
    for (std::size_t part = 0; part < parts; ++part) {
      headings.push_back(centre +
                         bin * kDegree * ((static_cast<double>(part) + 0.5) * share - 0.5));
    }
  }
  fine.headings = headings;
  for (std::vector<double>& weights : fine.weights) {
    std::vector<double> spread;
    for (const double weight : weights) spread.insert(spread.end(), parts, weight * share);
    weights = spread;
  }
  return fine;
}

FineGrid::FineGrid(const Farm& farm, const Climate& fine_climate)
    : farm_(farm),
      fine_farm_{farm.buoys, farm.pto_mode, fine_climate.frequencies.size()},
      model_(fine_farm_, fine_climate, choose_band(fine_farm_, fine_climate)) {}

double FineGrid::power(std::span<const double> design) {
  if (farm_.pto_mode != PtoMode::per_frequency) return model_.power(design);
  const Farm farm = farm_.placed(design);
  Farm fine_farm = fine_farm_;
  fine_farm.buoys = farm.buoys;
  Design fine(fine_farm.variables());
  std::copy_n(design.begin(), 2 * farm.buoys, fine.begin());
  for (std::size_t i = 0; i < farm.buoys; ++i) {
    for (std::size_t l = 0; l < fine_farm.frequencies; ++l) {
      const Pto below = farm.pto(design, i, l / kFineSteps);
      const Pto above = farm.pto(design, i, (l + kFineSteps - 1) / kFineSteps);
      const double along = static_cast<double>(l % kFineSteps) / kFineSteps;
      fine[fine_farm.stiffness_index(i, l)] = std::lerp(below.stiffness, above.stiffness, along);
      fine[fine_farm.damping_index(i, l)] = std::lerp(below.damping, above.damping, along);
    }
  }
  return model_.power(fine);
}

}  // namespace skerry::wave
