#include "water/hydraulics/pipe_law.hpp"

#include <cmath>
#include <numbers>

namespace skerry::water {
namespace {

constexpr double kGravity = 32.2;

/// Swamee and Jain's friction factor, joined to the laminar one by Dunlop's cubic.
Loss darcy_weisbach(const PipeLaw& law, double flow) {
  const double size = std::abs(flow);
  const double reynolds = size * law.reynolds;
  if (reynolds <= kLaminarReynolds) {
    const double slope = 64 / law.reynolds * law.resistance;
    return {slope * flow, slope};
  }
  const double smooth = 5.74 / std::pow(std::max(reynolds, kTurbulentReynolds), 0.9);
  const double sum = law.relative_roughness + smooth;
  const double logarithm = std::log(sum);
  double factor = 0.25 * std::numbers::ln10 * std::numbers::ln10 / (logarithm * logarithm);
  double trend = 1.8 * factor * smooth / (sum * logarithm);  // Re df/dRe.
  if (reynolds < kTurbulentReynolds) {
    const double fa = factor;
    const double fb = 2 * factor + trend;
    const double r = reynolds / kLaminarReynolds;
    const double x2 = 0.128 - 17 * fa + 2.5 * fb;
    const double x3 = -0.128 + 13 * fa - 2 * fb;
    const double x4 = 0.032 - 3 * fa + 0.5 * fb;
    factor = 7 * fa - fb + r * (x2 + r * (x3 + r * x4));
    trend = r * (x2 + r * (2 * x3 + r * 3 * x4));
  }
  return {factor * law.resistance * size * flow, (2 * factor + trend) * law.resistance * size};
}

Loss power_law(double resistance, double exponent, double flow) {
  const double secant = resistance * std::pow(std::abs(flow), exponent - 1);
  if (exponent * secant < kLeastSlope) return {kLeastSlope / exponent * flow, kLeastSlope};
  return {secant * flow, exponent * secant};
}

}  // namespace

double flow_exponent(Friction friction) {
  return friction == Friction::hazen_williams ? kHazenWilliamsExponent : 2;
}

double area_of(double diameter) { return std::numbers::pi * diameter * diameter / 4; }

double minor_resistance(double coefficient, double diameter) {
  return 0.02517 * coefficient / (diameter * diameter * diameter * diameter);
}

PipeLaw pipe_law(const Sizing& sizing, std::size_t link, std::size_t size) {
  const Link& pipe = sizing.network.links[link];
  const double diameter = sizing.diameter(link, size);
  const double roughness = sizing.roughness(link, size);
  const double area = area_of(diameter);
  PipeLaw law{0, minor_resistance(pipe.minor_loss, diameter)};
  if (sizing.network.friction == Friction::hazen_williams) {
    law.resistance = 4.727 * pipe.length /
                     (std::pow(roughness, kHazenWilliamsExponent) * std::pow(diameter, 4.871));
  } else if (sizing.network.friction == Friction::chezy_manning) {
    law.resistance =
        std::pow(roughness / (1.49 * area), 2) * std::pow(diameter / 4, -1.333) * pipe.length;
  } else {
    law.resistance = pipe.length / (2 * kGravity * diameter * area * area);
    law.relative_roughness = roughness / (3.7 * diameter);
    law.reynolds = diameter / (area * sizing.network.viscosity);
  }
  return law;
}

Loss pipe_loss(Friction friction, const PipeLaw& law, double flow) {
  const Loss loss = friction == Friction::darcy_weisbach
                        ? darcy_weisbach(law, flow)
                        : power_law(law.resistance, flow_exponent(friction), flow);
  const double minor = law.minor * std::abs(flow);
  return {loss.head + minor * flow, loss.slope + 2 * minor};
}

}  // namespace skerry::water
