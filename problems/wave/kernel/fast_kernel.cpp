#include "wave/kernel/fast_kernel.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "wave/model/farm.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "wave/kernel/fast_kernel.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include "wave/kernel/edit_kernel-inl.hpp"
#include "wave/kernel/higher_orders-inl.hpp"
#include "wave/kernel/incident_waves-inl.hpp"
#include "wave/kernel/motion_blocks-inl.hpp"
#include "wave/kernel/symmetric_system-inl.hpp"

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
        headings_(headings.begin(), headings.end()),
        waves_(slots_.unknowns, headings),
        width_(waves_.width()),
        pairs_(slots_),
        motion_blocks_(slots_, headings.size()),
        system_(slots_.first_row(), slots_.rows()),
        advances_(buoys * width_),
        incident_(buoys * width_),
        solution_(slots_.rows() * width_),
        adjoint_(slots_.rows() * width_),
        incident_gradient_(2 * buoys),
        points_(buoys) {
    if (highest_order > 1) higher_orders_.emplace(slots_, headings.size());
  }

  void place(std::span<const double> design) override {
    pairs_.place(design);
    // Clearing the padding keeps a failed evaluation's NaN out of the next one.
    solution_.clear();
    std::fill(incident_gradient_.begin(), incident_gradient_.end(), 0.0);
    // Phases are measured from the centroid, where single precision serves them best.
    centroid_ = {};
    for (std::size_t i = 0; i < buoys_; ++i) {
      points_[i] = buoy_position(design, i);
      centroid_.x += points_[i].x / static_cast<double>(buoys_);
      centroid_.y += points_[i].y / static_cast<double>(buoys_);
    }
    for (std::size_t i = 0; i < buoys_; ++i) {
      for (std::size_t v = 0; v < width_; v += kLanes) {
        store(waves_.advance(centroid_, points_[i], v), advances_.at(i * width_ + v));
      }
    }
    has_kept_ = false;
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

  EditKernel& keep(std::span<const float> gains) override {
    if (slots_.unknowns == 3) return keep_in<3>(gains);
    return slots_.unknowns == 5 ? keep_in<5>(gains) : keep_in<7>(gains);
  }

  void add_position_gradient(std::span<double> gradient) const override {
    for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] += incident_gradient_[i];
    pairs_.add_gradient(gradient);
  }

 private:
  [[nodiscard]] std::size_t row_start(std::size_t buoy, std::size_t unknown) const {
    return (slots_.unknowns * (slots_.first + buoy) + unknown) * width_;
  }

  template <std::size_t kUnknowns>
  EditKernel& keep_in(std::span<const float> gains) {
    if (!edits_) edits_ = std::make_unique<VectorEditKernel<kUnknowns>>(slots_, headings_);
    auto& edits = static_cast<VectorEditKernel<kUnknowns>&>(*edits_);
    if (!std::exchange(has_kept_, true)) edits.start(points_, centroid_);
    edits.keep(system_, solution_.at(0), gains);
    return edits;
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
        set(row, frequency.inverse_strength(order_of(a), inverse_strengths.subspan(2 * i)));
      }
    }
  }

  void set_incident_waves(const KernelFrequency& frequency) {
    waves_.tune(frequency);
    for (std::size_t i = 0; i < buoys_; ++i) {
      for (std::size_t v = 0; v < width_; v += kLanes) {
        const Vector wave = waves_.heave(load(advances_.at(i * width_ + v)), v);
        store(wave, incident_.at(i * width_ + v));
        for (std::size_t a = 0; a < slots_.unknowns; ++a)
          store(waves_.shaped(wave, a, v), solution_.at(row_start(i, a) + v));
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
          weight += waves_.shaped(load(adjoint_.at(row_start(i, a) + v)), a, v);
        const Vector parts = weight * swap_parts(load(incident_.at(i * width_ + v)));
        by_x = hn::MulAdd(parts, waves_.cosines(v), by_x);
        by_y = hn::MulAdd(parts, waves_.sines(v), by_y);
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
  std::vector<double> headings_;
  IncidentWaves waves_;
  std::size_t width_;  // Floats in a row.
  BuoyPairs pairs_;
  MotionBlocks motion_blocks_;
  std::optional<HigherOrders> higher_orders_;
  SymmetricSystem system_;
  Buffer advances_;  // Of each buoy along each heading, m.
  Buffer incident_;  // The heave row of each buoy's incident wave.
  Buffer solution_;
  Buffer adjoint_;
  std::vector<double> incident_gradient_;
  std::vector<Point> points_;
  Point centroid_;
  std::unique_ptr<EditKernel> edits_;
  bool has_kept_ = false;  // Since `place`.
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
