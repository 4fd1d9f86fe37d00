#include "wave/footprint.hpp"

#include <set>

#include "wave/fast/edit_model.hpp"
#include "wave/fast/fine_grid.hpp"
#include "wave/model/farm_coupling.hpp"

namespace skerry::wave {
namespace {

constexpr double kFloatComplex = sizeof(std::complex<float>);

/// One kernel for each order in the band: its matrix, the pairs' geometry, and the waves.
double fast_bytes(double buoys, const Band& band, double headings) {
  double bytes = 0;
  for (const int order : std::set(band.begin(), band.end())) {
    if (order == 0) continue;
    const double rows = (2 * order + 1) * buoys;
    bytes += kFloatComplex * (rows * rows + 4 * buoys * buoys + 6 * rows * headings);
  }
  return bytes;
}

double full_bytes(double buoys, double headings) {
  constexpr double kNumbersOfPair = kCouplings + 1.5 * (kMaxDegreeSum + 1);
  // The leading system has three rows a buoy, and the iteration holds six sets of waves.
  return sizeof(Complex) *
         (buoys * buoys * (kNumbersOfPair / 2 + 3 * 3 + 1) + 6 * kModes * buoys * headings);
}

}  // namespace

double footprint(const Farm& farm, const Climate& climate, const Band& band, double heading_bin) {
  const auto buoys = static_cast<double>(farm.buoys);
  const std::size_t count = climate.headings.size();
  const auto headings = static_cast<double>(count);
  const auto fine = static_cast<double>(count * fine_headings_per_bin(climate, heading_bin));
  const std::size_t kept =
      can_keep_factors(farm, count, band) ? factor_bytes(farm, count, band) : 0;
  // Edits have a model of their own, and so has the coarse surrogate of a fixed PTO.
  return (farm.pto_mode == PtoMode::fixed ? 3 : 2) * fast_bytes(buoys, band, headings) +
         static_cast<double>(kept) + fast_bytes(buoys, band, fine) + full_bytes(buoys, headings);
}

}  // namespace skerry::wave
