// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_PAIR_COUPLING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_PAIR_COUPLING_INL
#undef SKERRY_WAVE_PAIR_COUPLING_INL
#else
#define SKERRY_WAVE_PAIR_COUPLING_INL
#endif

#include <numbers>

#include "wave/kernel/vectors-inl.hpp"
#include "wave/model/buoy.hpp"
#include "wave/model/coupling_fit.hpp"

// With c and s the cosine and sine of the bearing from source to receiver, a pair's block of G in
// surge, sway and heave is
//
//     | level - skew (c² - s²)     -skew 2cs                  cross c |
//     | -skew 2cs                  level + skew (c² - s²)     cross s |
//     | -cross c                   -cross s                   heave   |
HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// kLanes receivers and one source. A lane with no nearness is not coupled.
struct PairGeometry {
  Vector distance;
  Vector nearness;
  Vector root_nearness;
  Vector cosine;
  Vector sine;
};

struct BlockTerms {
  Complexes heave;
  Complexes level;
  Complexes cross;
  Complexes skew;
};

/// The terms of the block at one frequency, and their slopes.
class PairCoupling {
 public:
  HWY_INLINE PairCoupling(const CouplingFit& fit, const PairGeometry& pair)
      : fit_(fit),
        nearness_(pair.nearness),
        cube_(nearness_ * nearness_ * nearness_),
        inverse_phase_(nearness_ * splat(kPerMetre / fit.wavenumber)) {
    const Vector turns = pair.distance * splat(fit.wavenumber / (2 * std::numbers::pi_v<float>));
    const Vector fraction = turns - hn::Round(turns);
    const Complexes carrier{cosine(fraction) * pair.root_nearness,
                            cosine(fraction + splat(0.25F)) * pair.root_nearness};
    for (std::size_t q = 0; q < 2; ++q) {
      waves_[q] = times(carrier, Complexes{polynomial(fit.envelope_real[q]),
                                           polynomial(fit.envelope_imaginary[q])});
    }
    waves_[2] = minus(times(waves_[1], inverse_phase_ + inverse_phase_), waves_[0]);
  }

  /// The travelling part, for a difference of orders up to 2.
  [[nodiscard]] HWY_INLINE Complexes wave(std::size_t q) const { return waves_[q]; }
  /// 1/KL
  [[nodiscard]] HWY_INLINE Vector inverse_phase() const { return inverse_phase_; }

  [[nodiscard]] HWY_INLINE BlockTerms terms() const {
    const Vector near[3] = {polynomial(fit_.near[0]), polynomial(fit_.near[1]),
                            polynomial(fit_.near[2])};
    return combine(waves_, near, splat(kDirect), cube_);
  }

  /// By distance, per metre.
  [[nodiscard]] HWY_INLINE BlockTerms slopes() const {
    // The Hankel functions' recurrences give the travelling waves' slopes.
    const Vector wavenumber = splat(fit_.wavenumber);
    const Complexes waves[3] = {
        times(waves_[1], hn::Neg(wavenumber)),
        times(minus(waves_[0], times(waves_[1], inverse_phase_)), wavenumber),
        times(minus(waves_[1], times(waves_[2], inverse_phase_ + inverse_phase_)), wavenumber)};
    const Vector near[3] = {polynomial(fit_.near_slope[0]), polynomial(fit_.near_slope[1]),
                            polynomial(fit_.near_slope[2])};
    return combine(waves, near, splat(3 * kDirect), cube_ * nearness_ * splat(-kPerMetre));
  }

  /// 1/L over the nearness.
  static constexpr float kPerMetre = 1 / kNearestCoupling;

 private:
  /// (a/L)³ over the cube of the nearness.
  static constexpr float kDirect = kRadius * kRadius * kRadius * kPerMetre * kPerMetre * kPerMetre;

  [[nodiscard]] HWY_INLINE Vector polynomial(const CouplingFit::Polynomial& terms) const {
    Vector sum = splat(terms.back());
    for (std::size_t i = terms.size() - 1; i > 0; --i) {
      sum = hn::MulAdd(sum, nearness_, splat(terms[i - 1]));
    }
    return sum;
  }

  static HWY_INLINE BlockTerms combine(const Complexes* waves, const Vector* near, Vector direct,
                                       Vector decay) {
    const auto with = [&](Complexes wave, Vector local) HWY_ATTR {
      return Complexes{hn::MulAdd(local, decay, wave.re), wave.im};
    };
    return {with(waves[0], near[0] + direct), times(with(waves[0], near[0] - direct), splat(0.5F)),
            with(waves[1], near[1]),
            times(with(waves[2], hn::MulAdd(direct, splat(3), near[2])), splat(0.5F))};
  }

  const CouplingFit& fit_;
  Vector nearness_;
  Vector cube_;
  Vector inverse_phase_;
  Complexes waves_[3];
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
