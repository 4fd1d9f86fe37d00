#pragma once

#include "buoy/cylinder.hpp"

namespace skerry::buoy {

/// Three equal tethers, 120° apart, that run outwards and down to the seabed. Small motions only.
struct Tethers {
  /// `inclination` is the tethers' angle from the vertical. They are fixed where the hull is met by
  /// a ray from its centre, at `attachment` from straight down. Both are in radians, below π/2.
  /// `lift` is the buoyancy less the weight, N.
  Tethers(const Cylinder& cylinder, const Water& water, double inclination, double attachment,
          double lift);

  /// From the cylinder's centre to where they are fixed, m.
  double out = 0;
  double down = 0;
  double length = 0;      ///< m
  double pretension = 0;  ///< Of each, N.
  /// How much a unit of each motion stretches the tether that is anchored towards +x. One at the
  /// azimuth φ has cos φ times its surge and pitch.
  Motions<double> stretch;
  /// The sum of stretch × stretch over the tethers: what a unit of PTO stiffness or damping adds to
  /// the buoy's. It is the same for every heading.
  MotionMatrix pto_share;
  /// Stiffness from the pretension, as tethers and hull turn.
  MotionMatrix restoring;
};

}  // namespace skerry::buoy
