#include "buoy/converter.hpp"

#include <cmath>
#include <limits>
#include <numbers>

namespace skerry::buoy {
namespace {

using std::numbers::pi;

/// A speed answers its own drag with a slope of 0 to -1, so steps this much shorter always shrink
/// the error by half or more.
constexpr double kRelaxation = 0.75;
constexpr int kMostPasses = 200;

/// Of a uniform cylinder.
Motions<double> inertia_of(const Cylinder& cylinder, double density) {
  const double mass = density * cylinder.volume();
  return {mass, mass,
          mass * (3 * cylinder.radius * cylinder.radius + cylinder.height * cylinder.height) / 12};
}

/// For a Gaussian v, the damping sqrt(8/π) c σ dissipates as much as the force c |v| v.
Motions<double> drag_of(const Cylinder& cylinder, double density, const Motions<double>& drag) {
  const double a = cylinder.radius;
  const double height = cylinder.height;
  const double scale = std::sqrt(8 / pi) * density / 2;
  // In pitch, each strip of the plan and of the profile counts by the cube of its lever.
  return {scale * drag.surge * 2 * a * height, scale * drag.heave * pi * a * a,
          scale * drag.pitch * a * (8 * std::pow(a, 4) / 15 + std::pow(height, 4) / 16)};
}

/// The mean square of a sum whose first part is the same all round the buoy, and whose second
/// varies as the cosine of the azimuth.
class RingVariance {
 public:
  void add(double weight, Complex uniform, Complex varying) {
    uniform_ += weight / 2 * std::norm(uniform);
    varying_ += weight / 2 * std::norm(varying);
    cross_ += weight / 2 * (uniform * std::conj(varying)).real();
  }
  [[nodiscard]] double greatest() const { return uniform_ + varying_ + 2 * std::abs(cross_); }
  [[nodiscard]] double mean() const { return uniform_ + varying_ / 2; }

 private:
  double uniform_ = 0;
  double varying_ = 0;
  double cross_ = 0;
};

/// Cheaper than complex division, whose guards against overflow these magnitudes do not need.
Complex reciprocal(Complex z) { return std::conj(z) * (1 / std::norm(z)); }

}  // namespace

Converter::Converter(const Cylinder& cylinder, const Water& water, const Hull& hull,
                     double inclination, double attachment)
    : radius_(cylinder.radius),
      tolerance_(hull.drag_tolerance),
      inertia_(inertia_of(cylinder, hull.relative_density * water.density)),
      drag_(drag_of(cylinder, water.density, hull.drag)),
      tethers_(cylinder, water, inclination, attachment,
               (water.density * cylinder.volume() - mass()) * kGravity) {}

Converter::Impedance Converter::impedance(const Coefficients& coefficients, Pto pto) const {
  const double omega = coefficients.frequency;
  const double per_omega = 1 / omega;
  const auto entry = [&](double MotionMatrix::*part, double inertia) {
    const double share = tethers_.pto_share.*part;
    return Complex(coefficients.damping.*part + share * pto.damping,
                   (tethers_.restoring.*part + share * pto.stiffness) * per_omega -
                       omega * (inertia + coefficients.added_mass.*part));
  };
  return {{entry(&MotionMatrix::surge, inertia_.surge), entry(&MotionMatrix::heave, inertia_.heave),
           entry(&MotionMatrix::pitch, inertia_.pitch)},
          entry(&MotionMatrix::surge_pitch, 0)};
}

Motions<Complex> Converter::velocity(const Impedance& impedance, const Motions<Complex>& force,
                                     const Motions<double>& speed) const {
  const Complex surge = impedance.own.surge + drag_.surge * speed.surge;
  const Complex heave = impedance.own.heave + drag_.heave * speed.heave;
  const Complex pitch = impedance.own.pitch + drag_.pitch * speed.pitch;
  const Complex both = impedance.surge_pitch;
  const Complex inverse = reciprocal(surge * pitch - both * both);
  return {(pitch * force.surge - both * force.pitch) * inverse, force.heave * reciprocal(heave),
          (surge * force.pitch - both * force.surge) * inverse};
}

Response Converter::respond(std::span<const Coefficients> coefficients,
                            std::span<const double> weights, Pto pto) const {
  std::vector<Impedance> impedances;
  impedances.reserve(coefficients.size());
  for (const Coefficients& at : coefficients) impedances.push_back(impedance(at, pto));

  std::vector<Motions<Complex>> velocities(coefficients.size());
  Motions<double> speed;
  for (int pass = 0;; ++pass) {
    Motions<double> squares;
    for (std::size_t l = 0; l < velocities.size(); ++l) {
      velocities[l] = velocity(impedances[l], coefficients[l].excitation, speed);
      squares.surge += weights[l] * std::norm(velocities[l].surge);
      squares.heave += weights[l] * std::norm(velocities[l].heave);
      squares.pitch += weights[l] * std::norm(velocities[l].pitch);
    }
    bool settled = true;
    const auto relax = [&](double& assumed, double square) {
      const double found = std::sqrt(square / 2);
      settled = settled && std::abs(found - assumed) <= tolerance_ * found;
      assumed += (pass == 0 ? 1 : kRelaxation) * (found - assumed);
    };
    relax(speed.surge, squares.surge);
    relax(speed.heave, squares.heave);
    relax(speed.pitch, squares.pitch);
    if (settled) break;
    if (pass == kMostPasses) {
      constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
      return {kNan, {kNan, kNan, kNan}, kNan, kNan};
    }
  }

  RingVariance rate;
  RingVariance force;
  RingVariance rise;
  const Motions<double>& stretch = tethers_.stretch;
  for (std::size_t l = 0; l < velocities.size(); ++l) {
    const auto& [surge, heave, pitch] = velocities[l];
    // From a squared velocity to a squared displacement.
    const double integration = 1 / (coefficients[l].frequency * coefficients[l].frequency);
    const double gain = pto.damping * pto.damping + pto.stiffness * pto.stiffness * integration;
    const Complex varying = stretch.surge * surge + stretch.pitch * pitch;
    rate.add(weights[l], stretch.heave * heave, varying);
    force.add(weights[l] * gain, stretch.heave * heave, varying);
    rise.add(weights[l] * integration, heave, -radius_ * pitch);
  }
  return {3 * pto.damping * rate.mean(), speed, std::sqrt(force.greatest()),
          std::sqrt(rise.greatest())};
}

}  // namespace skerry::buoy
