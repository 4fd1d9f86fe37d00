#include "wave/kernel/pair_kernel.hpp"

#include <cmath>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "wave/kernel/pair_kernel.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include "wave/kernel/pair_coupling-inl.hpp"

// A pair is symmetric, so the sums and differences of its two buoys' waves uncouple. Sway, across
// the pair's axis, then stands alone, and surge mixes only with the heave of the other parity.
HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {
namespace {

/// The power when heave is driven by u and surge by v is uu u² + 2 uv u v + vv v².
struct PowerForm {
  Vector uu;
  Vector uv;
  Vector vv;
};

HWY_INLINE Vector inner(Complexes a, Complexes b) { return hn::MulAdd(a.re, b.re, a.im * b.im); }

/// Solves the system with `heave` and `surge` on its diagonal, and `cross` off it.
HWY_INLINE PowerForm power_form(Complexes heave, Complexes surge, Complexes cross,
                                const std::array<float, 2>& gains) {
  const Complexes determinant = minus_product(times(heave, surge), cross, cross);
  const Vector of_heave = splat(gains[0]) / inner(determinant, determinant);
  const Vector of_surge = splat(gains[1]) / inner(determinant, determinant);
  return {of_heave * inner(surge, surge) + of_surge * inner(cross, cross),
          hn::Neg(of_heave * inner(surge, cross) + of_surge * inner(cross, heave)),
          of_heave * inner(cross, cross) + of_surge * inner(heave, heave)};
}

/// `waves` has the cosine, sine and weight of each heading.
HWY_INLINE Vector pair_power(const PairFrequency& frequency,
                             const std::vector<std::array<float, 3>>& waves, Vector x, Vector y) {
  const Vector distance = hn::Sqrt(x * x + y * y);
  const Vector nearness = splat(kNearestCoupling) / hn::Max(distance, splat(kNearestCoupling));
  const PairGeometry pair{distance, nearness, hn::Sqrt(nearness), x / distance, y / distance};
  const BlockTerms terms = PairCoupling(frequency.constants.coupling, pair).terms();
  const auto [of_heave, of_motion] = frequency.inverse_strengths;
  const Complexes heave{splat(of_heave.real()), splat(of_heave.imag())};
  const Complexes motion{splat(of_motion.real()), splat(of_motion.imag())};
  const Complexes along = minus(terms.level, terms.skew);
  const Complexes across = plus(terms.level, terms.skew);
  const PowerForm even = power_form(minus(heave, terms.heave), plus(motion, along),
                                    times(terms.cross, splat(-1)), frequency.gains);
  const PowerForm odd =
      power_form(plus(heave, terms.heave), minus(motion, along), terms.cross, frequency.gains);
  const Complexes together = minus(motion, across);
  const Complexes opposed = plus(motion, across);
  const Vector sway_even = splat(frequency.gains[1]) / inner(together, together);
  const Vector sway_odd = splat(frequency.gains[1]) / inner(opposed, opposed);

  const Vector turns =
      distance * splat(frequency.constants.coupling.wavenumber / (2 * std::numbers::pi_v<float>));
  const Vector one = splat(1);
  Vector power = splat(0);
  for (const auto [east, north, weight] : waves) {
    const Vector c = pair.cosine * splat(east) + pair.sine * splat(north);
    const Vector in_phase = cosine(turns * c);
    const Vector in_quadrature = cosine(turns * c - splat(0.25F));
    const Vector level = even.uu + c * c * odd.vv + (one - c * c) * sway_even;
    const Vector tilted = odd.uu + c * c * even.vv + (one - c * c) * sway_odd;
    power = power + splat(weight) * ((one + in_phase) * level + (one - in_phase) * tilted +
                                     (c + c) * in_quadrature * (even.uv - odd.uv));
  }
  return power;
}

}  // namespace

void add_gains_of_pairs(const PairFrequency& frequency, std::span<const double> headings,
                        std::span<const Point> offsets, std::span<float> sums) {
  std::vector<std::array<float, 3>> waves;
  float alone = 0;
  for (std::size_t h = 0; h < headings.size(); ++h) {
    const float weight = frequency.constants.amplitudes[h] * frequency.constants.amplitudes[h];
    if (weight == 0) continue;
    waves.push_back({static_cast<float>(std::cos(headings[h])),
                     static_cast<float>(std::sin(headings[h])), weight});
    for (std::size_t order = 0; order < 2; ++order) {
      alone += 2 * weight * frequency.gains[order] / std::norm(frequency.inverse_strengths[order]);
    }
  }
  const Buffer lanes(2 * kLanes);
  for (std::size_t first = 0; first < offsets.size(); first += kLanes) {
    const std::size_t count = std::min(kLanes, offsets.size() - first);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const Point offset = offsets[first + std::min(lane, count - 1)];
      *lanes.at(lane) = static_cast<float>(offset.x);
      *lanes.at(kLanes + lane) = static_cast<float>(offset.y);
    }
    store(pair_power(frequency, waves, load(lanes.at(0)), load(lanes.at(kLanes))), lanes.at(0));
    for (std::size_t lane = 0; lane < count; ++lane) sums[first + lane] += *lanes.at(lane) - alone;
  }
}

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skerry::wave {

HWY_EXPORT(add_gains_of_pairs);

void add_pair_gains(const PairFrequency& frequency, std::span<const double> headings,
                    std::span<const Point> offsets, std::span<float> sums) {
  HWY_DYNAMIC_DISPATCH(add_gains_of_pairs)(frequency, headings, offsets, sums);
}

}  // namespace skerry::wave
#endif
