#include "prices.hpp"

#include <cmath>

namespace skerry::wave {

Prices wave_prices(const Farm& farm, std::size_t headings, const Band& band,
                   std::size_t objectives) {
  const auto buoys = static_cast<double>(farm.buoys);
  const auto sides = static_cast<double>(headings);
  const double vectors = std::ceil(sides / 8);  // Eight complex numbers fill one.
  double evaluation = 3e-7 + 1.5e-9 * buoys * buoys * static_cast<double>(objectives);
  double adjoint = 0;
  for (const int order : band) {
    if (order == 0) continue;
    const double rows = (2 * order + 1) * buoys;
    const double assembly = (order == 1 ? 4e-10 : 7e-10) * rows * rows;
    const double substitution = vectors * (4.2e-10 * rows * rows + 2e-8 * rows);
    // A matrix that outgrows the second-level cache factorises at half the rate.
    const double factorisation = (rows < 700 ? 7.8e-12 : 1.5e-11) * rows * rows * rows;
    evaluation += 2e-7 + 4e-8 * rows + factorisation + assembly + substitution;
    adjoint += assembly / 2 + substitution + sides * (2e-7 + 5e-9 * rows + 3.4e-11 * rows * rows);
  }
  if (farm.pto_mode != PtoMode::fixed && adjoint > 0) {
    evaluation += 7e-8 * buoys * kFrequencies;
    adjoint += 1.5e-8 * buoys * kFrequencies;
  }
  const double report =
      0.02 + buoys * sides * 2.5e-4 + buoys * buoys * (3e-5 + 8e-6 * sides + 1e-7 * buoys);
  return {evaluation, evaluation + adjoint, report};
}

}  // namespace skerry::wave
