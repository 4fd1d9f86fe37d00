#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "buoy/bessel.hpp"
#include "buoy/layer.hpp"
#include "buoy/settings.hpp"
#include "skerry/random.hpp"

namespace skerry::buoy {
namespace {

using std::numbers::pi;

constexpr std::array kOwnParts{&MotionMatrix::surge, &MotionMatrix::heave, &MotionMatrix::pitch};
constexpr std::array kForces{&Motions<Complex>::surge, &Motions<Complex>::heave,
                             &Motions<Complex>::pitch};

Coefficients solved(const Water& water, const Cylinder& cylinder, double frequency) {
  const double least = std::min({cylinder.radius, cylinder.height, cylinder.clearance(water)});
  return CylinderSolver(water, {frequency}, Resolution::needed(water, least, frequency))
      .solve(cylinder)[0];
}

/// The greatest difference of any coefficient, over that coefficient's greatest size. The coupling
/// can vanish, so its size is taken from surge and pitch.
double difference(const std::vector<Coefficients>& ours, const std::vector<Coefficients>& theirs) {
  double worst = 0;
  const auto compare = [&](const auto& value, const auto& size) {
    double greatest = 0;
    for (const Coefficients& at : theirs) greatest = std::max(greatest, std::abs(size(at)));
    for (std::size_t l = 0; l < ours.size(); ++l) {
      const double error = std::abs(value(ours[l]) - value(theirs[l])) / greatest;
      worst = std::isnan(error) ? INFINITY : std::max(worst, error);
    }
  };
  for (const auto matrix : {&Coefficients::added_mass, &Coefficients::damping}) {
    for (const auto part : kOwnParts) {
      const auto own = [&](const Coefficients& at) { return at.*matrix.*part; };
      compare(own, own);
    }
    compare([&](const Coefficients& at) { return (at.*matrix).surge_pitch; },
            [&](const Coefficients& at) {
              return std::sqrt(std::abs((at.*matrix).surge * (at.*matrix).pitch));
            });
  }
  for (const auto part : kForces) {
    const auto force = [&](const Coefficients& at) { return at.excitation.*part; };
    compare(force, force);
  }
  return worst;
}

TEST(BuoyBessel, EdgeIntegralsMatchTheStandardLibraryInEveryRegime) {
  for (const std::size_t terms : {2, 9, 48}) {
    for (const double x : {1e-3, 0.7, 8.0, 19.9, 20.1, 55.0, 97.0, 400.0}) {
      std::vector<double> circular(terms);
      std::vector<double> hyperbolic(terms);
      edge_cosines(x, circular);
      edge_hyperbolic_cosines(x, hyperbolic);
      const double scale = std::tgamma(1 + kEdgeOrder) * std::pow(2 / x, kEdgeOrder);
      for (std::size_t p = 0; p < terms; ++p) {
        const double order = 2.0 * static_cast<double>(p) + kEdgeOrder;
        EXPECT_NEAR(circular[p], scale * std::cyl_bessel_j(order, x), 1e-7) << x << " " << p;
        EXPECT_NEAR(hyperbolic[p], (p % 2 == 0 ? scale : -scale) * std::cyl_bessel_i(order, x),
                    1e-10 * hyperbolic[0]);
      }
    }
  }
}

TEST(BuoyBessel, RatiosMatchTheStandardLibrary) {
  for (const double x : {0.01, 3.0, 19.9, 20.1, 300.0}) {
    for (const int m : {0, 1}) {
      const double i_slope = (std::cyl_bessel_i(1 - m, x) + std::cyl_bessel_i(m + 1, x)) / 2;
      const double k_slope = (std::cyl_bessel_k(1 - m, x) + std::cyl_bessel_k(m + 1, x)) / 2;
      EXPECT_NEAR(growing_value_over_slope(x)[m] * i_slope / std::cyl_bessel_i(m, x), 1, 1e-6);
      EXPECT_NEAR(decaying_value_over_slope(x)[m] * k_slope / std::cyl_bessel_k(m, x), 1, 1e-6);
    }
  }
}

TEST(BuoyLayer, ModesMeetTheFreeSurfaceCondition) {
  for (const Layer layer : {Layer{1, 1e-3}, Layer{50, 0.03}, Layer{200, 0.9}}) {
    const double k = layer.travelling().wavenumber;
    EXPECT_NEAR(k * std::tanh(k * layer.depth) / layer.surface, 1, 1e-12);
    for (const Mode& mode : layer.evanescent(1, 5)) {
      EXPECT_NEAR(mode.wavenumber * std::tan(mode.wavenumber * layer.depth) / layer.surface, -1,
                  1e-8);
    }
  }
}

// From tests/benchmarks/buoy_capytaine.py: Capytaine 3.0.0 on 12,000 to 16,000 panels. These are
// two of its four frequencies for each cylinder, at and around its resonances.
TEST(BuoySolver, AgreesWithCapytaine) {
  struct Case {
    Cylinder cylinder;
    Coefficients coefficients;  // With the moment that surge causes.
    double mass_from_pitch;     // The force that pitch causes, which symmetry makes the same.
    double damping_from_pitch;
  };
  const std::vector<Case> cases{
      {{5, 5},
       {0.9,
        {2.1424e5, 8.2157e5, 1.5525e6, -7.1354e4},
        {2.2099e4, 1.9335e5, 6.9425e3, -1.2395e4},
        {{1.4520e4, -3.4258e5}, {-7.0548e5, -1.2785e5}, {-8.1437e3, 1.9195e5}}},
       -7.1319e4,
       -1.2389e4},
      {{5, 5},
       {1.3,
        {1.8488e5, 3.4792e5, 1.7145e6, -9.2735e4},
        {1.1240e5, 7.6990e5, 1.8289e5, -1.4344e5},
        {{8.7452e4, -4.3594e5}, {-5.8839e5, -5.7522e5}, {-1.1160e5, 5.5618e5}}},
       -9.2659e4,
       -1.4337e5},
      {{12.5, 2},
       {0.6,
        {1.9233e5, 2.6907e7, 2.2957e8, -1.8434e6},
        {8.9597e3, 1.4743e7, 7.8937e5, -8.3864e4},
        {{6.5899e3, -4.1363e5}, {-8.8993e6, -7.8493e6}, {-6.1748e4, 3.8779e6}}},
       -1.8439e6,
       -8.3994e4},
      {{12.5, 2},
       {0.9,
        {2.0829e5, -2.9525e6, 4.4573e8, -4.9270e6},
        {1.9262e5, 4.6459e6, 1.7088e8, -5.7352e6},
        {{4.4078e5, -9.1079e5}, {1.3842e6, -3.2299e6}, {-1.3124e7, 2.7132e7}}},
       -4.9287e6,
       -5.7390e6},
      {{20, 30},
       {0.4,
        {3.0797e7, 2.5314e8, 3.2611e9, -5.2786e7},
        {2.2833e6, 7.5303e7, 6.1110e6, -3.7439e6},
        {{9.6126e5, -1.1272e7}, {-3.8012e7, -2.5830e7}, {-1.5760e6, 1.8441e7}}},
       -5.2673e7,
       -3.7334e6},
      {{20, 30},
       {0.6,
        {2.4736e7, -3.9111e7, 6.6663e9, -1.5243e8},
        {1.7449e7, 1.1004e7, 1.1529e9, -1.4192e8},
        {{1.0167e7, -1.5176e7}, {8.0152e6, -6.4133e6}, {-8.2693e7, 1.2341e8}}},
       -1.5211e8,
       -1.4173e8},
  };
  const BuoySettings job;
  for (const auto& [cylinder, theirs, mass_from_pitch, damping_from_pitch] : cases) {
    const std::vector<Coefficients> ours =
        CylinderSolver(job.water, {theirs.frequency}, job.resolution()).solve(cylinder);
    EXPECT_LT(difference(ours, {theirs}), 0.03) << cylinder.radius << " " << theirs.frequency;
    EXPECT_NEAR(ours[0].added_mass.surge_pitch / theirs.added_mass.surge_pitch, 1, 0.03);
    EXPECT_NEAR(ours[0].added_mass.surge_pitch / mass_from_pitch, 1, 0.03);
    EXPECT_NEAR(ours[0].damping.surge_pitch / damping_from_pitch, 1, 0.03);
  }
}

TEST(BuoySolver, DampingAndExcitationKeepTheHaskindRelation) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Water water{random.uniform(45, 90), random.uniform(1, 10)};
    const Cylinder cylinder{random.uniform(2, 25), random.uniform(2, 30)};
    const double omega = random.uniform(0.2, 2);
    const auto [frequency, mass, damping, force] = solved(water, cylinder, omega);
    const double k = Layer{water.depth, omega * omega / kGravity}.travelling().wavenumber;
    const double group_speed =
        omega / (2 * k) * (1 + 2 * k * water.depth / std::sinh(2 * k * water.depth));
    const double scale = k / (8 * water.density * kGravity * group_speed);
    EXPECT_NEAR(2 * scale * std::norm(force.heave) / damping.heave, 1, 1e-6);
    EXPECT_NEAR(scale * std::norm(force.surge) / damping.surge, 1, 1e-6);
    EXPECT_NEAR(scale * std::norm(force.pitch) / damping.pitch, 1, 1e-6);
    EXPECT_NEAR(scale * (force.surge * std::conj(force.pitch)).real() / damping.surge_pitch, 1,
                1e-6);
  }
}

// Long waves see the surface as a lid, and the two gaps are computed in different ways.
TEST(BuoySolver, ACylinderAndItsMirrorImageInMidDepthAgreeInLongWaves) {
  const Cylinder cylinder{8, 6};
  const MotionMatrix high = solved({18, 3}, cylinder, 0.01).added_mass;
  const MotionMatrix low = solved({18, 9}, cylinder, 0.01).added_mass;
  for (const auto part : kOwnParts) EXPECT_NEAR(high.*part / (low.*part), 1, 0.003);
  EXPECT_NEAR(high.surge_pitch / low.surge_pitch, -1, 0.02);
}

// Lamb, Hydrodynamics: 8ρa³/3 and 16ρa⁵/45. Its thickness and the boundaries may add up to 4 %.
TEST(BuoySolver, AThinDiscFarFromBothBoundariesHasTheAddedMassOfAFreeOne) {
  const Water water{16, 8, 1};
  const MotionMatrix mass = solved(water, {2, 0.02}, 0.01).added_mass;
  EXPECT_NEAR(mass.heave / (8.0 / 3 * 8), 1.02, 0.02);
  EXPECT_NEAR(mass.pitch / (16.0 / 45 * 32), 1.02, 0.02);
}

// Taylor 1928: displaced and added mass, times the water's acceleration.
TEST(BuoySolver, ALongWavePushesASmallCylinderAsItDoesTheWater) {
  const Water water{100, 9};
  const Cylinder cylinder{1, 2};
  const double omega = 0.5;
  const Coefficients found = solved(water, cylinder, omega);
  const double k = Layer{water.depth, omega * omega / kGravity}.travelling().wavenumber;
  const double acceleration = kGravity * k / std::cosh(100 * k);
  const double displaced = water.density * 2 * pi;
  const Complex surge(0, -(displaced + found.added_mass.surge) * acceleration * std::cosh(90 * k));
  const double heave = -(displaced + found.added_mass.heave) * acceleration * std::sinh(90 * k);
  EXPECT_LT(std::abs(found.excitation.surge / surge - 1.0), 0.005);
  EXPECT_LT(std::abs(found.excitation.heave / heave - 1.0), 0.005);
}

TEST(BuoySolver, IsConvergedThroughoutTheDefaultBounds) {
  const BuoySettings job;
  const std::vector<double> frequencies = sea::make_climate({{0, 9, 2, 1}}).frequencies;
  const CylinderSolver usual(job.water, frequencies, job.resolution());
  const CylinderSolver fine(job.water, frequencies, job.resolution().doubled());
  for (const double radius : {5.0, 8.0, 12.0, 16.0, 20.0}) {
    for (const double height : {2.0, 4.0, 9.0, 18.0, 30.0}) {
      EXPECT_LT(difference(usual.solve({radius, height}), fine.solve({radius, height})), 0.005)
          << radius << " " << height;
    }
  }
}

TEST(BuoySolver, IsConvergedAtTheLimitsOfTheKeys) {
  const std::vector<double> frequencies{0.1, 0.3, 0.5, 0.8, 1.2, 2, 3};
  for (const Water water : {Water{200, 10}, Water{102, 1}, Water{10, 5}}) {
    const Resolution resolution = Resolution::needed(water, 1, 3);
    const CylinderSolver usual(water, frequencies, resolution);
    const CylinderSolver fine(water, frequencies, resolution.doubled());
    const double tallest = std::min(100.0, water.depth - water.submergence - 1);
    for (const Cylinder cylinder : {Cylinder{1, tallest}, {50, tallest}, {50, 1}, {3, 1}}) {
      EXPECT_LT(difference(usual.solve(cylinder), fine.solve(cylinder)), 0.02)
          << water.depth << " " << cylinder.radius << " " << cylinder.height;
    }
  }
}

}  // namespace
}  // namespace skerry::buoy
