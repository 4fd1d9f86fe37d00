#pragma once

#include <array>
#include <cstddef>

namespace skerry::wave {

/// The fast model couples nearer buoys as if they were this far apart, m.
inline constexpr double kNearestCoupling = 30;

/// The coupling between first-degree multipoles at one frequency, as polynomials in the nearness
/// u = kNearestCoupling / L. They hold at every greater distance, and unlike a table they need
/// neither memory nor gathers.
struct CouplingFit {
  /// Lowest power first.
  using Polynomial = std::array<float, 7>;

  explicit CouplingFit(double exact_wavenumber);

  float wavenumber;  ///< rad/m
  /// The travelling wave of order q = 0 or 1 is sqrt(u) exp(-iKL) times these.
  std::array<Polynomial, 2> envelope_real{};
  std::array<Polynomial, 2> envelope_imaginary{};
  /// The near field of order q = 0, 1 or 2 is u³ times these.
  std::array<Polynomial, 3> near{};
  /// Its derivative by u is u² times these.
  std::array<Polynomial, 3> near_slope{};
};

}  // namespace skerry::wave
