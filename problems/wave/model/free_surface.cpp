#include "wave/model/free_surface.hpp"

#include <cmath>
#include <numbers>
#include <vector>

namespace skerry::wave {
namespace {

using std::numbers::pi;

constexpr double kImageDistance = 2 * kSubmergence;

constexpr double double_factorial(int n) { return n > 1 ? n * double_factorial(n - 2) : 1; }

/// The near field is an integral along the imaginary axis of wavenumber, over s = tL. Equal steps
/// in ln s converge geometrically, and the Bessel factors at the nodes are constants.
struct QuadratureNode {
  double s = 0;
  std::array<double, kCouplings> weights{};
};

std::vector<QuadratureNode> make_quadrature() {
  constexpr double kStep = 0.125;
  constexpr double kFirstLogarithm = -30;
  std::vector<QuadratureNode> nodes(277);
  for (std::size_t l = 0; l < nodes.size(); ++l) {
    const double s = std::exp(kFirstLogarithm + kStep * static_cast<double>(l));
    std::array<double, kMaxDegreeSum + 1> bessel{std::cyl_bessel_k(0, s), std::cyl_bessel_k(1, s)};
    for (int q = 1; q < kMaxDegreeSum; ++q) bessel[q + 1] = bessel[q - 1] + 2 * q / s * bessel[q];
    nodes[l].s = s;
    for (int p = 2; p <= kMaxDegreeSum; ++p) {
      const double scale = 2 / pi * kStep * std::pow(s, p + 1);
      for (int q = 0; q <= p; ++q) nodes[l].weights[coupling_index(p, q)] = scale * bessel[q];
    }
  }
  return nodes;
}

}  // namespace

Complex own_image(int p, double wavenumber) {
  const auto moment = [](int s) { return factorial(s) / std::pow(kImageDistance, s + 1); };
  const double depth = kImageDistance * wavenumber;
  Complex sum = -std::exp(-depth) * Complex(std::expint(depth), pi);
  for (int s = 0; s < p; ++s) sum = sum * wavenumber + moment(s);
  return std::pow(kRadius, p + 1) * (moment(p) + 2 * wavenumber * sum);
}

double direct_field(int p, int q) {
  if ((p - q) % 2 != 0) return 0;
  return ((p - q) % 4 == 0 ? 1 : -1) * double_factorial(p + q - 1) * double_factorial(p - q - 1);
}

Complex travelling_factor(int p, double wavenumber) {
  const double decay = std::exp(-kImageDistance * wavenumber);
  return {0, -2 * pi * std::pow(wavenumber * kRadius, p + 1) * decay};
}

std::array<Complex, kMaxDegreeSum + 1> hankel_functions(double x) {
  // POSIX's Bessel functions are many times quicker than std::cyl_bessel_j.
  std::array<Complex, kMaxDegreeSum + 1> hankel{Complex(::j0(x), -::y0(x)),
                                                Complex(::j1(x), -::y1(x))};
  const double step = 2 / x;
  for (int q = 1; q < kMaxDegreeSum; ++q) hankel[q + 1] = q * step * hankel[q] - hankel[q - 1];
  return hankel;
}

std::array<double, kCouplings> near_field(double wavenumber, double distance) {
  static const std::vector<QuadratureNode> nodes = make_quadrature();
  std::array<double, kCouplings> field{};
  for (const QuadratureNode& node : nodes) {
    const double t = node.s / distance;
    const Complex root(t, -wavenumber);
    // (it + K) / (it - K) exp(-2itf), then the real parts of that times each power of i.
    const Complex reply = root * root / std::norm(root) * std::polar(1.0, -t * kImageDistance);
    const std::array<double, 4> turned{reply.real(), -reply.imag(), -reply.real(), reply.imag()};
    for (int p = 2; p <= kMaxDegreeSum; ++p) {
      for (int q = 0; q <= p; ++q) {
        field[coupling_index(p, q)] += node.weights[coupling_index(p, q)] * turned[(p - q) % 4];
      }
    }
  }
  return field;
}

}  // namespace skerry::wave
