#pragma once

#include <array>
#include <complex>
#include <span>

namespace skerry::buoy {

/// Flow round a right-angled edge grows as distance^(-1/3). On a gap 0 < t < 1 with the edge at 1,
/// edge function p is (1 - t²)^(-1/3) times the Gegenbauer polynomial of this order and degree 2p.
inline constexpr double kEdgeOrder = 1.0 / 6;

/// The integrals of the first edge functions times cos(xt): Γ(1 + ν) (2/x)^ν J_{2p+ν}(x). At x = 0
/// they are 1, 0, 0 ..., which fixes their scale.
void edge_cosines(double x, std::span<double> integrals);
/// The same with cosh(xt).
void edge_hyperbolic_cosines(double x, std::span<double> integrals);

/// For azimuthal orders 0 and 1.
template <class T>
using ByOrder = std::array<T, 2>;

/// I_m(x) / I_m'(x).
ByOrder<double> growing_value_over_slope(double x);
/// -K_m(x) / K_m'(x).
ByOrder<double> decaying_value_over_slope(double x);

/// A function of the radius, and its derivative.
template <class T>
struct Radial {
  T value;
  T slope;
};

/// J_m(x).
ByOrder<Radial<double>> standing_wave(double x);
/// The Hankel function of the first kind.
ByOrder<Radial<std::complex<double>>> outgoing_wave(double x);

}  // namespace skerry::buoy
