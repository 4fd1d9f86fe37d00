#pragma once

#include <array>
#include <complex>
#include <cstddef>

#include "sea/climate.hpp"
#include "sea/constants.hpp"
#include "sea/pto.hpp"

namespace skerry::wave {

using sea::Climate;
using sea::Complex;
using sea::FrequencyGrid;
using sea::kGravity;
using sea::Pto;
using sea::SeaState;

inline constexpr double kRadius = 5;       ///< m
inline constexpr double kSubmergence = 8;  ///< Depth of the centre, m.
inline constexpr int kMaxDegree = 3;       ///< Of the multipoles.

inline constexpr Pto kLowestPto{1, 5e4};
inline constexpr Pto kHighestPto{5.5e5, 4e5};

/// sqrt((n - m)! (n + m)!), which normalises the multipole of degree n and order m.
double multipole_norm(int degree, int order);

/// A quantity and its derivatives by the PTO's stiffness and damping.
template <class T>
struct PtoFunction {
  T value;
  T by_stiffness;
  T by_damping;
};

/// All that a distant buoy sees of one order, and what that order absorbs.
struct Scattering {
  PtoFunction<Complex> inverse_strength;  ///< 1/σ: the wave that arrives over the wave emitted.
  PtoFunction<double> absorption;         ///< Watts for an emitted wave of unit size.
};

/// One submerged sphere under the free surface, at one frequency (Wu 1995). Order 0 is heave;
/// orders 1 and -1, which behave alike, are surge and sway. Time goes as exp(+iωt).
class Buoy {
 public:
  /// Coefficients of one order, indexed by degree - 1. Degrees below the order are zero.
  using Degrees = std::array<Complex, kMaxDegree>;

  explicit Buoy(double omega);

  [[nodiscard]] double wavenumber() const { return wavenumber_; }
  /// Size of the heave multipole of an incident wave of 1 m amplitude.
  [[nodiscard]] double incident_size() const;
  /// A travelling wave's multipole of this degree and order, over its heave multipole.
  [[nodiscard]] double wave_profile(int degree, int order) const;

  /// The multipoles emitted when `arriving` come from outside.
  [[nodiscard]] Degrees emitted(int order, const Degrees& arriving, Pto pto) const;
  /// Watts absorbed from `arriving`.
  [[nodiscard]] double power(int order, const Degrees& arriving, Pto pto) const;
  /// The higher degrees folded into the first, which is exact for travelling waves. `order` is 0
  /// or 1.
  [[nodiscard]] Scattering scattering(int order, Pto pto) const;
  /// σ of order 2 or 3, which no PTO affects, for an arriving wave scaled as surge and sway's is.
  [[nodiscard]] Complex higher_strength(int order) const;
  /// Watts absorbed by a buoy alone in a wave of 1 m amplitude.
  [[nodiscard]] double isolated_power(Pto pto) const;

 private:
  /// Velocity over force, with the radiation impedance included.
  [[nodiscard]] Complex mobility(int order, Pto pto) const;
  [[nodiscard]] Complex force(int order, const Degrees& arriving) const;

  double omega_;
  double wavenumber_;
  Complex inertia_;  // 2πiωρa³
  // By |order|: from arriving to emitted multipoles while the sphere is held still.
  std::array<std::array<Degrees, kMaxDegree>, kMaxDegree + 1> held_response_{};
  // By |order|, for a travelling wave whose first degree is 1.
  std::array<Complex, 2> held_strength_{};
  std::array<Complex, 2> wave_force_{};
};

/// Mean watts of one buoy alone.
double isolated_power(const Climate& climate, Pto pto = {});

}  // namespace skerry::wave
