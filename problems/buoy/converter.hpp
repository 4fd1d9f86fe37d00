#pragma once

#include <span>
#include <vector>

#include "buoy/cylinder.hpp"
#include "buoy/tethers.hpp"
#include "sea/pto.hpp"

namespace skerry::buoy {

using sea::Pto;

struct Hull {
  double relative_density = 0.5;  ///< Uniform, over the water's.
  Motions<double> drag{1, 1, 1};  ///< Coefficients.
  /// The linearisation ends when no motion's root mean square speed is off by more than this share.
  double drag_tolerance = 1e-6;
};

/// A converter's response to one sea. All is NaN if the linearisation does not converge.
struct Response {
  double power = 0;  ///< Mean, W.
  // Root mean squares.
  Motions<double> speed;
  double tether_force = 0;  ///< Without the pretension, in the worst tether and heading, N.
  double rim_rise = 0;      ///< Of the top's rim where it moves most, m.
};

/// A moored cylinder in the spectral domain, with its quadratic drag linearised statistically.
class Converter {
 public:
  /// The angles are those of `Tethers`.
  Converter(const Cylinder& cylinder, const Water& water, const Hull& hull, double inclination,
            double attachment);

  [[nodiscard]] double mass() const { return inertia_.heave; }
  [[nodiscard]] const Tethers& tethers() const { return tethers_; }

  /// `weights` are the sea's mean squared amplitudes at the frequencies of `coefficients`, m².
  [[nodiscard]] Response respond(std::span<const Coefficients> coefficients,
                                 std::span<const double> weights, Pto pto) const;

 private:
  /// Force over velocity at one frequency, without drag.
  struct Impedance {
    Motions<Complex> own;
    Complex surge_pitch;
  };

  [[nodiscard]] Impedance impedance(const Coefficients& coefficients, Pto pto) const;
  [[nodiscard]] Motions<Complex> velocity(const Impedance& impedance, const Motions<Complex>& force,
                                          const Motions<double>& speed) const;

  double radius_;
  double tolerance_;
  Motions<double> inertia_;
  Motions<double> drag_;  ///< Equivalent damping for a unit of root mean square speed.
  Tethers tethers_;
};

}  // namespace skerry::buoy
