#pragma once

#include <array>
#include <complex>
#include <span>

#include "wave/kernel/fast_kernel.hpp"

namespace skerry::wave {

/// Two like buoys at one frequency. The arrays are by order, as in FastKernel.
struct PairFrequency {
  const KernelFrequency& constants;
  std::array<std::complex<float>, 2> inverse_strengths;
  std::array<float, 2> gains;
};

/// Adds to each sum what two buoys at that offset gain by each other, in the units of the gains.
/// This is the fast model with three unknowns a buoy, in closed form. `headings` are in radians.
void add_pair_gains(const PairFrequency& frequency, std::span<const double> headings,
                    std::span<const Point> offsets, std::span<float> sums);

}  // namespace skerry::wave
