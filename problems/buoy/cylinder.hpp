#pragma once

#include <span>
#include <string>

#include "sea/constants.hpp"

namespace skerry::buoy {

using sea::Complex;
using sea::kGravity;

struct Water {
  double depth = 50;               ///< m
  double submergence = 2;          ///< Of the cylinder's top, m.
  double density = sea::kDensity;  ///< kg/m³
};

/// Upright and fully submerged.
struct Cylinder {
  double radius = 0;  ///< m
  double height = 0;  ///< m

  [[nodiscard]] double volume() const;
  /// From its bottom to the seabed, m.
  [[nodiscard]] double clearance(const Water& water) const {
    return water.depth - water.submergence - height;
  }
  bool operator==(const Cylinder&) const = default;
};

/// Surge is along the waves' travel (x), heave is upwards (z), and pitch is about +y through the
/// cylinder's centre. Units are SI, with pitch in radians.
template <class T>
struct Motions {
  T surge{};
  T heave{};
  T pitch{};
};

/// A symmetric matrix over the motions. In an axisymmetric body heave couples to neither other one.
struct MotionMatrix {
  double surge = 0;
  double heave = 0;
  double pitch = 0;
  double surge_pitch = 0;
};

/// At one frequency. Time goes as exp(-iωt).
struct Coefficients {
  double frequency = 0;  ///< rad/s
  MotionMatrix added_mass;
  MotionMatrix damping;
  /// In a wave of 1 m amplitude, whose crest is over the axis at t = 0.
  Motions<Complex> excitation;
};

/// A row for each frequency.
std::string coefficients_csv(std::span<const Coefficients> rows);

}  // namespace skerry::buoy
