#pragma once

#include <complex>

namespace skerry::sea {

/// The amplitude and phase of a quantity at one frequency.
using Complex = std::complex<double>;

inline constexpr double kGravity = 9.80665;  ///< m/s²
inline constexpr double kDensity = 1025;     ///< kg/m³

}  // namespace skerry::sea
