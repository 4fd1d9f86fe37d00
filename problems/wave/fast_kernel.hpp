#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>

#include "coupling_fit.hpp"

namespace skerry::wave {

/// The fast model's linear algebra, in single precision and the processor's widest vectors.
///
/// At each frequency it solves (1/σ - G) y = r for the waves y that the buoys emit in surge, sway
/// and heave; in that basis the matrix is complex symmetric. Spans named "by order" hold two
/// entries a buoy: heave, then surge and sway together.
class FastKernel {
 public:
  FastKernel() = default;
  FastKernel(const FastKernel&) = delete;
  FastKernel& operator=(const FastKernel&) = delete;
  virtual ~FastKernel() = default;

  /// Starts on a layout.
  virtual void place(std::span<const double> design) = 0;

  /// Solves one frequency, for incident waves with one of `amplitudes` at each heading. Takes
  /// 1/σ and gives |y|² summed over the headings, both by order.
  virtual void solve(const CouplingFit& coupling, std::span<const float> amplitudes,
                     std::span<const std::complex<float>> inverse_strengths,
                     std::span<float> intensities) = 0;

  /// After `solve`: differentiates the sum of `gains` times intensities, through the adjoint λ.
  /// The part due to the positions is kept for `position_gradient`. Unless `overlaps` is empty it
  /// receives λy by order; a change δ in 1/σ changes the sum by -2 Re(λy δ).
  virtual void differentiate(const CouplingFit& coupling, std::span<const float> gains,
                             std::span<std::complex<float>> overlaps) = 0;

  /// By x0, y0, x1 ..., summed over the calls of `differentiate` since `place`.
  virtual void position_gradient(std::span<double> gradient) const = 0;
};

/// `headings` are in radians.
std::unique_ptr<FastKernel> make_fast_kernel(std::size_t buoys, std::span<const double> headings);

}  // namespace skerry::wave
