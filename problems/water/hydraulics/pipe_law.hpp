#pragma once

#include <cstddef>

#include "water/network/sizing.hpp"

namespace skerry::water {

/// Head lost along a link at some flow, and its derivative by the flow.
struct Loss {
  double head = 0;
  double slope = 0;
};

/// The constants of one pipe's loss formula (EPANET 2.2 manual, chapter 12).
struct PipeLaw {
  double resistance = 0;
  double minor = 0;
  // Darcy-Weisbach only.
  double relative_roughness = 0;  ///< Roughness / (3.7 diameter).
  double reynolds = 0;            ///< The Reynolds number of a unit flow.
};

constexpr double kHazenWilliamsExponent = 1.852;
constexpr double kLaminarReynolds = 2000;
constexpr double kTurbulentReynolds = 4000;
/// Keeps the slope positive at zero flow.
constexpr double kLeastSlope = 1e-7;

double flow_exponent(Friction friction);
double area_of(double diameter);
/// Turns a loss coefficient K into the factor of q|q|.
double minor_resistance(double coefficient, double diameter);

/// The size must not be "no pipe".
PipeLaw pipe_law(const Sizing& sizing, std::size_t link, std::size_t size);
Loss pipe_loss(Friction friction, const PipeLaw& law, double flow);

}  // namespace skerry::water
