// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_INCIDENT_WAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_INCIDENT_WAVES_INL
#undef SKERRY_WAVE_INCIDENT_WAVES_INL
#else
#define SKERRY_WAVE_INCIDENT_WAVES_INL
#endif

#include <cmath>
#include <numbers>
#include <span>

#include "wave/kernel/buoy_pairs-inl.hpp"
#include "wave/kernel/fast_kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// The waves that come from the open sea, as rows with the real and imaginary parts of each
/// heading side by side. A vector is named by `v`, the float of the row at which it starts.
class IncidentWaves {
 public:
  IncidentWaves(std::size_t unknowns, std::span<const double> headings)
      : width_(round_up(2 * headings.size(), kLanes)),
        shapes_(unknowns * width_),
        amplitudes_(width_) {
    amplitudes_.clear();
    shapes_.clear();
    for (std::size_t a = 0; a < unknowns; ++a) {
      const double sign = order_of(a) < 2 ? 1 : -1;
      for (std::size_t lane = 0; lane < 2 * headings.size(); ++lane) {
        const double angle = order_of(a) * headings[lane / 2];
        *shapes_.at(a * width_ + lane) =
            static_cast<float>(sign * (is_sine(a) ? std::sin(angle) : std::cos(angle)));
      }
    }
  }

  /// Floats in a row.
  [[nodiscard]] std::size_t width() const { return width_; }

  // Of the headings, which are the shapes of surge and sway.
  [[nodiscard]] HWY_INLINE Vector cosines(std::size_t v) const { return load(shapes_.at(v)); }
  [[nodiscard]] HWY_INLINE Vector sines(std::size_t v) const {
    return load(shapes_.at(width_ + v));
  }

  /// How far `place` lies beyond `origin` along each heading, m.
  [[nodiscard]] HWY_INLINE Vector advance(Point origin, Point place, std::size_t v) const {
    const Vector x = splat(static_cast<float>(place.x - origin.x));
    const Vector y = splat(static_cast<float>(place.y - origin.y));
    return x * cosines(v) + y * sines(v);
  }

  /// Must come before `heave`.
  HWY_INLINE void tune(const KernelFrequency& frequency) {
    for (std::size_t lane = 0; lane < 2 * frequency.amplitudes.size(); ++lane) {
      *amplitudes_.at(lane) = frequency.amplitudes[lane / 2];
    }
    turns_per_metre_ = frequency.coupling.wavenumber / (2 * std::numbers::pi_v<float>);
  }

  [[nodiscard]] HWY_INLINE Vector heave(Vector metres, std::size_t v) const {
    const Vector imaginary_lead = hn::OddEven(splat(0.25F), splat(0));
    const Vector turns = metres * splat(turns_per_metre_);
    return cosine(turns - hn::Round(turns) + imaginary_lead) * load(amplitudes_.at(v));
  }

  /// `waves` times the incident wave's shape in one unknown.
  [[nodiscard]] HWY_INLINE Vector shaped(Vector waves, std::size_t unknown, std::size_t v) const {
    return (order_of(unknown) % 2 == 0 ? waves : times_i(waves)) *
           load(shapes_.at(unknown * width_ + v));
  }

 private:
  std::size_t width_;
  // At heading χ, order m of the incident wave is i^m cos mχ or i^m sin mχ. This is the real or
  // imaginary part, whichever is not zero, by unknown.
  Buffer shapes_;
  Buffer amplitudes_;
  float turns_per_metre_ = 0;
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
