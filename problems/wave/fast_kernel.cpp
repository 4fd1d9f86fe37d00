#include "fast_kernel.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "farm.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fast_kernel.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include "buoy_pairs-inl.hpp"
#include "symmetric_system-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {
namespace {

constexpr std::size_t kHeave = 2;

/// Waves are kept as one row for each unknown, with the real and imaginary parts of each heading
/// side by side.
class VectorKernel final : public FastKernel {
 public:
  VectorKernel(std::size_t buoys, std::span<const double> headings)
      : buoys_(buoys),
        slots_(buoys),
        width_(round_up(2 * headings.size(), kLanes)),
        pairs_(slots_, headings.size()),
        system_(slots_.first_row(), slots_.rows()),
        cosines_(width_),
        sines_(width_),
        amplitudes_(width_),
        advances_(buoys * width_),
        incident_(buoys * width_),
        solution_(slots_.rows() * width_),
        adjoint_(slots_.rows() * width_),
        incident_gradient_(2 * buoys) {
    for (Buffer* buffer : {&cosines_, &sines_, &amplitudes_}) buffer->clear();
    for (std::size_t lane = 0; lane < 2 * headings.size(); ++lane) {
      *cosines_.at(lane) = static_cast<float>(std::cos(headings[lane / 2]));
      *sines_.at(lane) = static_cast<float>(std::sin(headings[lane / 2]));
    }
  }

  void place(std::span<const double> design) override {
    pairs_.place(design);
    // Clearing the padding keeps a failed evaluation's NaN out of the next one.
    solution_.clear();
    adjoint_.clear();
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
        store(x * load(cosines_.at(v)) + y * load(sines_.at(v)), advances_.at(i * width_ + v));
      }
    }
  }

  void solve(const CouplingFit& coupling, std::span<const float> amplitudes,
             std::span<const std::complex<float>> inverse_strengths,
             std::span<float> intensities) override {
    pairs_.assemble(coupling, system_.matrix());
    set_diagonal(inverse_strengths);
    system_.factorise();
    set_incident_waves(coupling.wavenumber, amplitudes);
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
    for (std::size_t i = 0; i < buoys_; ++i) {
      for_each_vector(i, [&](std::size_t order, std::size_t at) HWY_ATTR {
        store(conjugate(load(solution_.at(at))) * splat(gains[2 * i + order]), adjoint_.at(at));
      });
    }
    system_.solve(adjoint_.at(0), width_);
    add_incident_gradient(coupling.wavenumber);
    pairs_.differentiate(coupling, adjoint_.at(0), solution_.at(0), width_);
    if (!overlaps.empty()) find_overlaps(overlaps);
  }

  void position_gradient(std::span<double> gradient) const override {
    std::copy(incident_gradient_.begin(), incident_gradient_.end(), gradient.begin());
    pairs_.add_gradient(gradient);
  }

 private:
  [[nodiscard]] std::size_t row_start(std::size_t buoy, std::size_t motion) const {
    return (3 * (slots_.first + buoy) + motion) * width_;
  }

  /// Calls `action(order, offset)` for every vector in a buoy's three rows.
  template <class Action>
  HWY_INLINE void for_each_vector(std::size_t buoy, Action action) const {
    for (std::size_t v = 0; v < width_; v += kLanes) {
      action(1, row_start(buoy, 0) + v);
      action(1, row_start(buoy, 1) + v);
      action(0, row_start(buoy, kHeave) + v);
    }
  }

  void set_diagonal(std::span<const std::complex<float>> inverse_strengths) {
    for (std::size_t row = slots_.first_row(); row < slots_.rows(); ++row) {
      std::complex<float> value = 1;
      if (row >= 3 * slots_.first) {
        value = inverse_strengths[2 * (row / 3 - slots_.first) + (row % 3 == kHeave ? 0 : 1)];
      }
      float* entry = system_.matrix().entry(row, row);
      entry[0] = value.real();
      entry[kLanes] = value.imag();
    }
  }

  /// At heading χ the wave is its phase times (i cos χ, i sin χ, 1).
  void set_incident_waves(float wavenumber, std::span<const float> amplitudes) {
    for (std::size_t lane = 0; lane < 2 * amplitudes.size(); ++lane) {
      *amplitudes_.at(lane) = amplitudes[lane / 2];
    }
    const Vector turns_per_metre = splat(wavenumber / (2 * std::numbers::pi_v<float>));
    const Vector imaginary_lead = hn::OddEven(splat(0.25F), splat(0));
    for (std::size_t i = 0; i < buoys_; ++i) {
      for (std::size_t v = 0; v < width_; v += kLanes) {
        const Vector turns = load(advances_.at(i * width_ + v)) * turns_per_metre;
        const Vector wave =
            cosine(turns - hn::Round(turns) + imaginary_lead) * load(amplitudes_.at(v));
        store(wave, incident_.at(i * width_ + v));
        store(times_i(wave) * load(cosines_.at(v)), solution_.at(row_start(i, 0) + v));
        store(times_i(wave) * load(sines_.at(v)), solution_.at(row_start(i, 1) + v));
        store(wave, solution_.at(row_start(i, kHeave) + v));
      }
    }
  }

  /// Moving a buoy shifts the phase of its incident wave: 2K (cos χ, sin χ) Im λᵀr.
  void add_incident_gradient(float wavenumber) {
    for (std::size_t i = 0; i < buoys_; ++i) {
      Vector by_x = splat(0);
      Vector by_y = splat(0);
      for (std::size_t v = 0; v < width_; v += kLanes) {
        const Vector c = load(cosines_.at(v));
        const Vector s = load(sines_.at(v));
        const Vector along =
            c * load(adjoint_.at(row_start(i, 0) + v)) + s * load(adjoint_.at(row_start(i, 1) + v));
        const Vector weight = times_i(along) + load(adjoint_.at(row_start(i, kHeave) + v));
        const Vector parts = weight * swap_parts(load(incident_.at(i * width_ + v)));
        by_x = hn::MulAdd(parts, c, by_x);
        by_y = hn::MulAdd(parts, s, by_y);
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
  SymmetricSystem system_;
  Buffer cosines_;
  Buffer sines_;
  Buffer amplitudes_;
  Buffer advances_;  // Of each buoy along each heading, m.
  Buffer incident_;  // The heave row of each buoy's incident wave.
  Buffer solution_;
  Buffer adjoint_;
  std::vector<double> incident_gradient_;
};

}  // namespace

std::unique_ptr<FastKernel> make_vector_kernel(std::size_t buoys,
                                               std::span<const double> headings) {
  return std::make_unique<VectorKernel>(buoys, headings);
}

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skerry::wave {

HWY_EXPORT(make_vector_kernel);

std::unique_ptr<FastKernel> make_fast_kernel(std::size_t buoys, std::span<const double> headings) {
  return HWY_DYNAMIC_DISPATCH(make_vector_kernel)(buoys, headings);
}

}  // namespace skerry::wave
#endif
