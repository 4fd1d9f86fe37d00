#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "skerry/site.hpp"
#include "wave/model/coupling_fit.hpp"

namespace skerry::wave {

/// What stays the same at one frequency, whatever the design.
struct KernelFrequency {
  CouplingFit coupling;
  std::vector<float> amplitudes;  ///< Of the incident waves, by heading.
  std::array<std::complex<float>, 2> higher_inverse_strengths;  ///< 1/σ of orders 2 and 3.

  /// 1/σ of any order, for a buoy that has `own` in orders 0 and 1.
  [[nodiscard]] std::complex<float> inverse_strength(
      int order, std::span<const std::complex<float>> own) const {
    return order < 2 ? own[order] : higher_inverse_strengths[order - 2];
  }
};

/// Changes one buoy of a layout that a FastKernel has solved, the base. Frequencies are numbered in
/// the order in which they were kept. Results are sums of gains times intensities.
class EditKernel {
 public:
  EditKernel() = default;
  EditKernel(const EditKernel&) = delete;
  EditKernel& operator=(const EditKernel&) = delete;
  virtual ~EditKernel() = default;

  /// Takes a buoy out, in place of any taken before. The count of buoys stands for none.
  virtual void lift(std::size_t buoy) = 0;
  /// After `lift`: the other buoys by themselves.
  virtual double without(std::size_t index) = 0;
  /// After `lift`: says where a new buoy stands.
  virtual void aim(Point place) = 0;
  /// After `aim`: the others and the new buoy, whose 1/σ and gains are given by order.
  virtual double probe(std::size_t index, const KernelFrequency& constants,
                       std::span<const std::complex<float>> inverse_strengths,
                       std::span<const float> gains) = 0;
};

/// The fast model's linear algebra, in single precision and the processor's widest vectors.
///
/// At each frequency it solves (1/σ - G) y = r for the waves y that the buoys emit in surge, sway
/// and heave, and in the cosine and sine parts of any higher orders; in that basis the matrix is
/// complex symmetric. Spans "by order" hold two entries a buoy: heave, then surge and sway
/// together.
class FastKernel {
 public:
  FastKernel() = default;
  FastKernel(const FastKernel&) = delete;
  FastKernel& operator=(const FastKernel&) = delete;
  virtual ~FastKernel() = default;

  /// Starts on a layout.
  virtual void place(std::span<const double> design) = 0;

  /// Solves one frequency. Takes 1/σ and gives |y|² summed over the headings, both by order.
  virtual void solve(const KernelFrequency& frequency,
                     std::span<const std::complex<float>> inverse_strengths,
                     std::span<float> intensities) = 0;

  /// After `solve`: differentiates the sum of `gains` times intensities, through the adjoint λ.
  /// The part due to the positions is kept for `add_position_gradient`. Unless `overlaps` is empty
  /// it receives λy by order; a change δ in 1/σ changes the sum by -2 Re(λy δ).
  virtual void differentiate(const CouplingFit& coupling, std::span<const float> gains,
                             std::span<std::complex<float>> overlaps) = 0;

  /// After `solve`: keeps the frequency for edits, until the next `place`.
  virtual EditKernel& keep(std::span<const float> gains) = 0;

  /// Adds the slopes by x0, y0, x1 ... from the calls of `differentiate` since `place`.
  virtual void add_position_gradient(std::span<double> gradient) const = 0;
};

/// `headings` are in radians.
std::unique_ptr<FastKernel> make_fast_kernel(std::size_t buoys, int highest_order,
                                             std::span<const double> headings);

}  // namespace skerry::wave
