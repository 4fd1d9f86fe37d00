#include "fast_kernel.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

#include "farm.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fast_kernel.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include "higher_orders-inl.hpp"
#include "motion_blocks-inl.hpp"
#include "symmetric_system-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {
namespace {

/// Waves are kept as one row for each unknown, with the real and imaginary parts of each heading
/// side by side.
class VectorKernel final : public FastKernel {
 public:
  VectorKernel(std::size_t buoys, int highest_order, std::span<const double> headings)
      : buoys_(buoys),
        slots_(buoys, highest_order),
        width_(round_up(2 * headings.size(), kLanes)),
        pairs_(slots_),
        motion_blocks_(slots_, headings.size()),
        system_(slots_.first_row(), slots_.rows()),
        shapes_(slots_.unknowns * width_),
        amplitudes_(width_),
        advances_(buoys * width_),
        incident_(buoys * width_),
        solution_(slots_.rows() * width_),
        adjoint_(slots_.rows() * width_),
        incident_gradient_(2 * buoys) {
    if (highest_order > 1) higher_orders_.emplace(slots_, headings.size());
    amplitudes_.clear();
    shapes_.clear();
    for (std::size_t a = 0; a < slots_.unknowns; ++a) {
      const double sign = order_of(a) < 2 ? 1 : -1;
      for (std::size_t lane = 0; lane < 2 * headings.size(); ++lane) {
        const double angle = order_of(a) * headings[lane / 2];
        *shapes_.at(a * width_ + lane) =
            static_cast<float>(sign * (is_sine(a) ? std::sin(angle) : std::cos(angle)));
      }
    }
  }

  void place(std::span<const double> design) override {
    pairs_.place(design);
    // Clearing the padding keeps a failed evaluation's NaN out of the next one.
    solution_.clear();
    std::fill(incident_gradient_.begin(), incident_gradient_.end(), 0.0);
    // Phases are measured from the centroid, where single precision serves them best.
    Point centroid;
    for (std::size_t i = 0; i < buoys_; ++i) {
      centroid.x += buoy_position(design, i).x / static_cast<double>(buoys_);
      centroid.y += buoy_position(design, i).y / static_cast<double>(buoys_);
    }
    for (std::size_t i = 0; i < buoys_; ++i) {
      const Point at = buoy_position(design, i);
      const Vector x = splat(static_cast<float>(at.x - centroid.x));
      const Vector y = splat(static_cast<float>(at.y - centroid.y));
      for (std::size_t v = 0; v < width_; v += kLanes) {
        store(x * cosines(v) + y * sines(v), advances_.at(i * width_ + v));
      }
    }
  }

  void solve(const KernelFrequency& frequency,
             std::span<const std::complex<float>> inverse_strengths,
             std::span<float> intensities) override {
    motion_blocks_.assemble(frequency.coupling, pairs_, system_.matrix());
    if (higher_orders_) higher_orders_->assemble(frequency.coupling, pairs_, system_.matrix());
    set_diagonal(frequency, inverse_strengths);
    system_.factorise();
    set_incident_waves(frequency);
    system_.solve(solution_.at(0), width_);
    for (std::size_t i = 0; i < buoys_; ++i) {
      Vector sums[2] = {splat(0), splat(0)};
      for_each_vector(i, [&](std::size_t order, std::size_t at) HWY_ATTR {
        const Vector wave = load(solution_.at(at));
        sums[order] = hn::MulAdd(wave, wave, sums[order]);
      });
      intensities[2 * i] = sum_of(sums[0]);
      intensities[2 * i + 1] = sum_of(sums[1]);
    }
  }

  void differentiate(const CouplingFit& coupling, std::span<const float> gains,
                     std::span<std::complex<float>> overlaps) override {
    adjoint_.clear();
    for (std::size_t i = 0; i < buoys_; ++i) {
      for_each_vector(i, [&](std::size_t order, std::size_t at) HWY_ATTR {
        store(conjugate(load(solution_.at(at))) * splat(gains[2 * i + order]), adjoint_.at(at));
      });
    }
    system_.solve(adjoint_.at(0), width_);
    add_incident_gradient(coupling.wavenumber);
    motion_blocks_.differentiate(coupling, adjoint_.at(0), solution_.at(0), width_, pairs_);
    if (higher_orders_)
      higher_orders_->differentiate(coupling, adjoint_.at(0), solution_.at(0), width_, pairs_);
    if (!overlaps.empty()) find_overlaps(overlaps);
  }

  void add_position_gradient(std::span<double> gradient) const override {
    for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] += incident_gradient_[i];
    pairs_.add_gradient(gradient);
  }

 private:
  [[nodiscard]] std::size_t row_start(std::size_t buoy, std::size_t unknown) const {
    return (slots_.unknowns * (slots_.first + buoy) + unknown) * width_;
  }

  // Of the headings, which are the shapes of surge and sway.
  [[nodiscard]] HWY_INLINE Vector cosines(std::size_t v) const { return load(shapes_.at(v)); }
  [[nodiscard]] HWY_INLINE Vector sines(std::size_t v) const {
    return load(shapes_.at(width_ + v));
  }

  /// Calls `action(order, offset)` for every vector in a buoy's surge, sway and heave rows.
  template <class Action>
  HWY_INLINE void for_each_vector(std::size_t buoy, Action action) const {
    for (std::size_t v = 0; v < width_; v += kLanes) {
      action(1, row_start(buoy, 0) + v);
      action(1, row_start(buoy, 1) + v);
      action(0, row_start(buoy, kHeave) + v);
    }
  }

  void set_diagonal(const KernelFrequency& frequency,
                    std::span<const std::complex<float>> inverse_strengths) {
    const auto set = [&](std::size_t row, std::complex<float> value) {
      float* entry = system_.matrix().entry(row, row);
      entry[0] = value.real();
      entry[kLanes] = value.imag();
    };
    std::size_t row = slots_.first_row();
    for (; row < slots_.unknowns * slots_.first; ++row) set(row, 1);
    for (std::size_t i = 0; i < buoys_; ++i) {
      for (std::size_t a = 0; a < slots_.unknowns; ++a, ++row) {
        const int order = order_of(a);
        set(row, order < 2 ? inverse_strengths[2 * i + order]
                           : frequency.higher_inverse_strengths[order - 2]);
      }
    }
  }

  /// `waves` times the incident wave's shape in one unknown, at the headings from float `v` on.
  [[nodiscard]] HWY_INLINE Vector shaped(Vector waves, std::size_t unknown, std::size_t v) const {
    return (order_of(unknown) % 2 == 0 ? waves : times_i(waves)) *
           load(shapes_.at(unknown * width_ + v));
  }

  void set_incident_waves(const KernelFrequency& frequency) {
    for (std::size_t lane = 0; lane < 2 * frequency.amplitudes.size(); ++lane) {
      *amplitudes_.at(lane) = frequency.amplitudes[lane / 2];
    }
    const Vector turns_per_metre =
        splat(frequency.coupling.wavenumber / (2 * std::numbers::pi_v<float>));
    const Vector imaginary_lead = hn::OddEven(splat(0.25F), splat(0));
    for (std::size_t i = 0; i < buoys_; ++i) {
      for (std::size_t v = 0; v < width_; v += kLanes) {
        const Vector turns = load(advances_.at(i * width_ + v)) * turns_per_metre;
        const Vector wave =
            cosine(turns - hn::Round(turns) + imaginary_lead) * load(amplitudes_.at(v));
        store(wave, incident_.at(i * width_ + v));
        for (std::size_t a = 0; a < slots_.unknowns; ++a)
          store(shaped(wave, a, v), solution_.at(row_start(i, a) + v));
      }
    }
  }

  /// Moving a buoy shifts the phase of its incident wave: 2K (cos χ, sin χ) Im λᵀr.
  void add_incident_gradient(float wavenumber) {
    for (std::size_t i = 0; i < buoys_; ++i) {
      Vector by_x = splat(0);
      Vector by_y = splat(0);
      for (std::size_t v = 0; v < width_; v += kLanes) {
        Vector weight = splat(0);
        for (std::size_t a = 0; a < slots_.unknowns; ++a)
          weight += shaped(load(adjoint_.at(row_start(i, a) + v)), a, v);
        const Vector parts = weight * swap_parts(load(incident_.at(i * width_ + v)));
        by_x = hn::MulAdd(parts, cosines(v), by_x);
        by_y = hn::MulAdd(parts, sines(v), by_y);
      }
      incident_gradient_[2 * i] += 2.0 * wavenumber * sum_of(by_x);
      incident_gradient_[2 * i + 1] += 2.0 * wavenumber * sum_of(by_y);
    }
  }

  void find_overlaps(std::span<std::complex<float>> overlaps) const {
    for (std::size_t i = 0; i < buoys_; ++i) {
      Complexes sums[2] = {{splat(0), splat(0)}, {splat(0), splat(0)}};
      for_each_vector(i, [&](std::size_t order, std::size_t at) HWY_ATTR {
        const Vector adjoint = load(adjoint_.at(at));
        const Vector wave = load(solution_.at(at));
        sums[order] = plus(sums[order], {adjoint * conjugate(wave), adjoint * swap_parts(wave)});
      });
      for (std::size_t order = 0; order < 2; ++order) {
        overlaps[2 * i + order] = {sum_of(sums[order].re), sum_of(sums[order].im)};
      }
    }
  }

  std::size_t buoys_;
  Slots slots_;
  std::size_t width_;  // Floats in a row.
  BuoyPairs pairs_;
  MotionBlocks motion_blocks_;
  std::optional<HigherOrders> higher_orders_;
  SymmetricSystem system_;
  // At heading χ, order m of the incident wave is i^m cos mχ or i^m sin mχ. This is the real or
  // imaginary part, whichever is not zero, by unknown.
  Buffer shapes_;
  Buffer amplitudes_;
  Buffer advances_;  // Of each buoy along each heading, m.
  Buffer incident_;  // The heave row of each buoy's incident wave.
  Buffer solution_;
  Buffer adjoint_;
  std::vector<double> incident_gradient_;
};

}  // namespace

std::unique_ptr<FastKernel> make_vector_kernel(std::size_t buoys, int highest_order,
                                               std::span<const double> headings) {
  return std::make_unique<VectorKernel>(buoys, highest_order, headings);
}

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skerry::wave {

HWY_EXPORT(make_vector_kernel);

std::unique_ptr<FastKernel> make_fast_kernel(std::size_t buoys, int highest_order,
                                             std::span<const double> headings) {
  return HWY_DYNAMIC_DISPATCH(make_vector_kernel)(buoys, highest_order, headings);
}

}  // namespace skerry::wave
#endif
