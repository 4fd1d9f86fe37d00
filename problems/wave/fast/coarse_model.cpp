#include "wave/fast/coarse_model.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "skerry/layout.hpp"
#include "wave/fast/pair_spline.hpp"

namespace skerry::wave {
namespace {

/// The share of the scattering among three buoys that is left out. Errors at different frequencies
/// are nearly independent, so the power's is about this share of what pairs alone would miss.
constexpr double kUnsolvedShare = 0.1;
constexpr double kTablePitch = 8;       ///< m
constexpr double kFarthestPair = 2400;  ///< m

/// The table's cells from its middle to its edge. The spline needs a few beyond the farthest pair.
std::ptrdiff_t reach_on(const Site& site) {
  const double extent = std::max(site.upper().x - site.lower().x, site.upper().y - site.lower().y);
  return static_cast<std::ptrdiff_t>(std::min(extent, kFarthestPair) / kTablePitch) + 6;
}

}  // namespace

double CoarseModel::pairs_in_table(const Site& site) {
  const auto reach = static_cast<double>(reach_on(site));
  return 2 * reach * (reach + 1);
}

Band resonant_band(const Farm& farm, const Climate& climate, const Band& band) {
  // A stake is a frequency's power times its scattering, and a third buoy scatters once more.
  std::vector<double> stakes = interaction_stakes(farm, climate);
  for (std::size_t l = 0; l < band.size(); ++l) {
    const double watts = climate.total_weight(l) * Buoy(climate.frequencies[l]).isolated_power({});
    stakes[l] = band[l] > 0 && watts > 0 ? stakes[l] * stakes[l] / watts : 0;
  }
  std::vector<std::size_t> weakest_first(band.size());
  std::iota(weakest_first.begin(), weakest_first.end(), 0);
  std::stable_sort(weakest_first.begin(), weakest_first.end(),
                   [&](std::size_t a, std::size_t b) { return stakes[a] < stakes[b]; });
  double allowed = kUnsolvedShare * std::accumulate(stakes.begin(), stakes.end(), 0.0);
  Band resonant = band;
  for (const std::size_t l : weakest_first) {
    allowed -= stakes[l];
    if (allowed >= 0) resonant[l] = 0;
  }
  return resonant;
}

CoarseModel::CoarseModel(const Farm& farm, const Climate& climate, const Band& band,
                         const Site& site)
    : CoarseModel(farm, climate, band, resonant_band(farm, climate, band), site) {}

CoarseModel::CoarseModel(const Farm& farm, const Climate& climate, Band band, const Band& resonant,
                         const Site& site)
    : resonant_(farm, climate, resonant) {
  for (std::size_t l = 0; l < band.size(); ++l) band[l] -= resonant[l];
  const std::ptrdiff_t reach = reach_on(site);
  // The table is the same after a half turn, so its first half gives the second.
  std::vector<Point> offsets;
  for (std::ptrdiff_t row = -reach; row <= 0; ++row) {
    for (std::ptrdiff_t column = -reach; column <= (row < 0 ? reach : -1); ++column) {
      offsets.push_back(
          {kTablePitch * static_cast<double>(column), kTablePitch * static_cast<double>(row)});
    }
  }
  std::vector<float> gains(2 * offsets.size() + 1);
  const std::span<float> half = std::span(gains).first(offsets.size());
  FastModel(farm, climate, band).pair_gains(offsets, half);
  gains[half.size()] = half.back();
  std::copy(half.begin(), half.end(), gains.rbegin());
  pairs_ = std::make_unique<PairSpline>(std::move(gains), kTablePitch, reach);
}

CoarseModel::~CoarseModel() = default;

double CoarseModel::power(std::span<const double> design, std::span<double> gradient) {
  double watts = resonant_.power(design, gradient);
  const double unit = resonant_.gain_unit();
  for (std::size_t i = 0; 2 * i < design.size(); ++i) {
    const Point a = point_at(design, i);
    for (std::size_t j = 0; j < i; ++j) {
      const Point b = point_at(design, j);
      const auto [gain, slope] = pairs_->at({a.x - b.x, a.y - b.y});
      watts += unit * gain;
      if (gradient.empty()) continue;
      gradient[2 * i] += unit * slope.x;
      gradient[2 * i + 1] += unit * slope.y;
      gradient[2 * j] -= unit * slope.x;
      gradient[2 * j + 1] -= unit * slope.y;
    }
  }
  return watts;
}

}  // namespace skerry::wave
