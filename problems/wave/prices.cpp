#include "wave/prices.hpp"

#include <algorithm>
#include <cmath>

#include "wave/fast/coarse_model.hpp"
#include "wave/fast/edit_model.hpp"
#include "wave/fast/fine_grid.hpp"

namespace skerry::wave {
namespace {

constexpr double kLongestTable = 1;  ///< s

/// Seconds that the fast model takes.
struct Work {
  double evaluation = 0;
  double adjoint = 0;
  double move = 0;
  double lift = 0;
};

Work fast_work(const Farm& farm, const Band& band, std::size_t headings, double overhead) {
  const auto buoys = static_cast<double>(farm.buoys);
  const auto sides = static_cast<double>(headings);
  const double vectors = std::ceil(sides / 8);  // Eight complex numbers fill one.
  Work work{.evaluation = overhead, .move = overhead};
  for (const int order : band) {
    if (order == 0) continue;
    const double unknowns = 2 * order + 1;
    const double rows = unknowns * buoys;
    const double assembly = (order == 1 ? 4e-10 : 7e-10) * rows * rows;
    const double substitution = vectors * (4.2e-10 * rows * rows + 2e-8 * rows);
    // A matrix that outgrows the second-level cache factorises at half the rate.
    const double factorisation = (rows < 700 ? 7.8e-12 : 1.5e-11) * rows * rows * rows;
    work.evaluation += 2e-7 + 4e-8 * rows + factorisation + assembly + substitution;
    work.adjoint +=
        assembly / 2 + substitution + sides * (2e-7 + 5e-9 * rows + 3.4e-11 * rows * rows);
    const double reply = std::ceil(unknowns / 3) * (1.5e-10 * rows * rows + 6e-9 * rows);
    work.move += 4e-7 + reply + unknowns * rows * (2e-9 + 1.5e-10 * sides);
    work.lift += 3e-7 + reply + unknowns * rows * 1e-10 * sides;
  }
  if (farm.pto_mode != PtoMode::fixed && work.adjoint > 0) {
    const auto frequencies = static_cast<double>(band.size());
    work.evaluation += 7e-8 * buoys * frequencies;
    work.adjoint += 1.5e-8 * buoys * frequencies;
    work.move += 7e-8 * frequencies;
  }
  return work;
}

}  // namespace

Prices wave_prices(const FarmRules& rules, const Climate& climate, const Band& band,
                   double heading_bin) {
  const Farm& farm = rules.farm;
  const auto buoys = static_cast<double>(farm.buoys);
  const std::size_t headings = climate.headings.size();
  const auto sides = static_cast<double>(headings);
  const double overhead = 3e-7 + 1.5e-9 * buoys * buoys * static_cast<double>(rules.goals.size());
  const Work search = fast_work(farm, rules.wants_power() ? band : Band(), headings, overhead);
  const Work fine =
      fast_work(farm, band, headings * fine_headings_per_bin(climate, heading_bin), 0);
  const double full =
      0.02 + buoys * sides * 2.5e-4 + buoys * buoys * (3e-5 + 8e-6 * sides + 1e-7 * buoys);

  Prices prices{search.evaluation, search.evaluation + search.adjoint,
                full * static_cast<double>(band.size()) / 50 + kFineSteps * fine.evaluation};
  const auto coupled = static_cast<double>(band.size()) -
                       static_cast<double>(std::count(band.begin(), band.end(), 0));
  prices.pair = 2e-8 + coupled * (8e-9 + 6e-10 * sides);
  if (farm.pto_mode == PtoMode::fixed && rules.wants_power()) {
    const Work resonant = fast_work(farm, resonant_band(farm, climate, band), headings, overhead);
    const double coarse = resonant.evaluation + resonant.adjoint + 4e-9 * buoys * buoys;
    // Its table is made within one step, during which the rank answers nothing.
    const double table = CoarseModel::pairs_in_table(rules.layout.site()) * prices.pair;
    if (2 * coarse < prices.gradient && table < kLongestTable) prices.coarse = coarse;
  }
  if (search.lift > 0 && can_keep_factors(farm, headings, band)) {
    prices.move = std::min(search.move, 0.99 * search.evaluation);
    prices.lift = search.lift;
    prices.keep = search.evaluation;  // The factors are made afresh, to give the same bits.
  }
  return prices;
}

}  // namespace skerry::wave
