#include "wave/model/buoy.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "wave/model/free_surface.hpp"

namespace skerry::wave {
namespace {

using sea::kDensity;

constexpr double kMass = 375680;         // kg
constexpr double kVolume = 523.5988;     // m³
constexpr double kWaterDepth = 30;       // m; it sets only the length of the tethers.
constexpr double kTetherAngle = 0.9553;  // From the vertical, rad.

const double kCosine = std::cos(kTetherAngle);
const double kTetherLength = (kWaterDepth - kSubmergence) / kCosine - kRadius;
/// N/m across each tether, from its pretension.
const double kSidewaysStiffness =
    (kDensity * kVolume - kMass) * kGravity / (3 * kTetherLength * kCosine);

/// How many tethers' worth of PTO act on a motion of this order.
double tether_share(int order) {
  return order == 0 ? 3 * kCosine * kCosine : 1.5 * (1 - kCosine * kCosine);
}

/// Inverts in place the block from row and column `first` on. Its diagonal dominates, so
/// Gauss-Jordan elimination needs no pivoting.
void invert(std::array<Buoy::Degrees, kMaxDegree>& matrix, int first) {
  for (int pivot = first; pivot < kMaxDegree; ++pivot) {
    const Complex inverse = 1.0 / matrix[pivot][pivot];
    matrix[pivot][pivot] = 1;
    for (Complex& entry : matrix[pivot]) entry *= inverse;
    for (int row = first; row < kMaxDegree; ++row) {
      if (row == pivot) continue;
      const Complex factor = matrix[row][pivot];
      matrix[row][pivot] = 0;
      for (int j = first; j < kMaxDegree; ++j) matrix[row][j] -= factor * matrix[pivot][j];
    }
  }
}

Complex dot(const Buoy::Degrees& a, const Buoy::Degrees& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// Cheaper than complex division, whose guards against overflow these magnitudes do not need.
Complex reciprocal(Complex z) { return std::conj(z) * (1 / std::norm(z)); }

}  // namespace

double multipole_norm(int degree, int order) {
  return std::sqrt(factorial(degree - order) * factorial(degree + order));
}

Buoy::Buoy(double omega)
    : omega_(omega),
      wavenumber_(omega * omega / kGravity),
      inertia_(0, 2 * std::numbers::pi * omega * kDensity * kRadius * kRadius * kRadius) {
  for (int order = 0; order <= kMaxDegree; ++order) {
    const int lowest = std::max(1, order);
    auto& response = held_response_[order];
    for (int row = lowest; row <= kMaxDegree; ++row) {
      for (int column = lowest; column <= kMaxDegree; ++column) {
        response[row - 1][column - 1] =
            -own_image(row + column, wavenumber_) /
            (multipole_norm(row, order) * multipole_norm(column, order));
      }
      response[row - 1][row - 1] += (row + 1.0) / row;
    }
    invert(response, lowest - 1);
  }
  for (int order = 0; order < 2; ++order) {
    Degrees wave;
    for (int n = 0; n < kMaxDegree; ++n) {
      wave[n] = wave_profile(n + 1, order) / wave_profile(1, order);
    }
    for (int n = 0; n < kMaxDegree; ++n) {
      held_strength_[order] += wave[n] * dot(held_response_[order][n], wave);
    }
    wave_force_[order] = force(order, wave);
  }
}

double Buoy::incident_size() const {
  return kGravity / omega_ * std::exp(-wavenumber_ * kSubmergence) * wavenumber_ * kRadius;
}

double Buoy::wave_profile(int degree, int order) const {
  return std::pow(wavenumber_ * kRadius, degree - 1) / multipole_norm(degree, order);
}

Complex Buoy::mobility(int order, Pto pto) const {
  const double share = tether_share(order);
  const double stiffness = (pto.stiffness - kSidewaysStiffness) * share + 3 * kSidewaysStiffness;
  const Complex mechanical(share * pto.damping, omega_ * kMass - stiffness / omega_);
  const Complex radiation = inertia_ * (2.0 * held_response_[std::abs(order)][0][0] - 2.0 / 3);
  return reciprocal(mechanical + radiation);
}

Complex Buoy::force(int order, const Degrees& arriving) const {
  return 2 / kRadius * inertia_ * dot(held_response_[std::abs(order)][0], arriving);
}

Buoy::Degrees Buoy::emitted(int order, const Degrees& arriving, Pto pto) const {
  Degrees relative = arriving;
  if (std::abs(order) <= 1) relative[0] -= kRadius * mobility(order, pto) * force(order, arriving);
  const auto& response = held_response_[std::abs(order)];
  return {dot(response[0], relative), dot(response[1], relative), dot(response[2], relative)};
}

double Buoy::power(int order, const Degrees& arriving, Pto pto) const {
  if (std::abs(order) > 1) return 0;
  const Complex velocity = mobility(order, pto) * force(order, arriving);
  return tether_share(order) * pto.damping / 2 * std::norm(velocity);
}

Scattering Buoy::scattering(int order, Pto pto) const {
  const double share = tether_share(order);
  const Complex yielding = mobility(order, pto);
  const Complex velocity = wave_force_[order] * yielding;
  const Complex radiated = kRadius * kRadius / 2 * reciprocal(inertia_) * velocity;
  const Complex inverse = reciprocal(held_strength_[order] - radiated * wave_force_[order]);
  const double per_damping = share / 2 * std::norm(velocity * inverse);
  const double absorption = per_damping * pto.damping;

  // Both settings act through the impedance Z. These are d(1/σ)/dZ and d ln(velocity/σ)/dZ.
  const Complex strength_rate = radiated * velocity * inverse;
  const Complex inverse_slope = -strength_rate * inverse;
  const Complex rate = -yielding - strength_rate;
  const Complex impedance_by_stiffness(0, -share / omega_);
  return {{inverse, inverse_slope * impedance_by_stiffness, inverse_slope * share},
          {absorption, 2 * absorption * (rate * impedance_by_stiffness).real(),
           2 * absorption * rate.real() * share + per_damping}};
}

Complex Buoy::higher_strength(int order) const {
  Complex strength = 0;
  for (int row = order; row <= kMaxDegree; ++row) {
    for (int column = order; column <= kMaxDegree; ++column) {
      strength += wave_profile(row, order) * held_response_[order][row - 1][column - 1] *
                  wave_profile(column, order);
    }
  }
  return 2.0 * strength;
}

double Buoy::isolated_power(Pto pto) const {
  double watts = 0;
  for (int order = 0; order < 2; ++order) {
    const Complex velocity = wave_force_[order] * mobility(order, pto);
    watts += tether_share(order) * pto.damping / 2 * std::norm(velocity);
  }
  return watts * incident_size() * incident_size();
}

double isolated_power(const Climate& climate, Pto pto) {
  double watts = 0;
  for (std::size_t l = 0; l < climate.frequencies.size(); ++l) {
    watts += climate.total_weight(l) * Buoy(climate.frequencies[l]).isolated_power(pto);
  }
  return watts;
}

}  // namespace skerry::wave
