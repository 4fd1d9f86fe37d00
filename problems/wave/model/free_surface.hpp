#pragma once

#include <array>
#include <cstddef>

#include "wave/model/buoy.hpp"

// The functions of distance L through which multipoles couple (Wu 1995; docs/wave.md). Each
// belongs to a sum of degrees p and a difference of orders q, with 2 <= p <= 6 and 0 <= q <= p.
// All are multiplied by a^(p+1), where a is the radius, which leaves them without a unit.
namespace skerry::wave {

inline constexpr int kMaxDegreeSum = 2 * kMaxDegree;

constexpr std::size_t coupling_index(int p, int q) { return p * (p + 1) / 2 - 3 + q; }
inline constexpr std::size_t kCouplings = coupling_index(kMaxDegreeSum, kMaxDegreeSum) + 1;

constexpr double factorial(int n) { return n > 1 ? n * factorial(n - 1) : 1; }

/// The surface's reply to a buoy's own multipoles.
Complex own_image(int p, double wavenumber);

/// The field that passes straight between two buoys is this times (a/L)^(p+1).
double direct_field(int p, int q);

/// The travelling part of the surface's reply is this times the Hankel function of order q at KL.
Complex travelling_factor(int p, double wavenumber);

/// Hankel functions of the second kind, of orders 0 to 6.
std::array<Complex, kMaxDegreeSum + 1> hankel_functions(double x);

/// The rest of the surface's reply is this times (a/L)^(p+1). By `coupling_index`.
std::array<double, kCouplings> near_field(double wavenumber, double distance);

}  // namespace skerry::wave
