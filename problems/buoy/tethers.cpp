#include "buoy/tethers.hpp"

#include <algorithm>
#include <cmath>

namespace skerry::buoy {

Tethers::Tethers(const Cylinder& cylinder, const Water& water, double inclination,
                 double attachment, double lift) {
  // The ray leaves by the bottom or by the wall, whichever it meets first.
  const double ray = 1 / std::max(std::sin(attachment) / cylinder.radius,
                                  std::cos(attachment) / (cylinder.height / 2));
  out = ray * std::sin(attachment);
  down = ray * std::cos(attachment);
  const double sine = std::sin(inclination);
  const double cosine = std::cos(inclination);
  length = (cylinder.clearance(water) + cylinder.height / 2 - down) / cosine;
  pretension = lift / (3 * cosine);
  stretch = {-sine, cosine, down * sine - out * cosine};

  // Over three azimuths, cos φ sums to 0 and cos² φ to 3/2.
  pto_share = {1.5 * sine * sine, 3 * cosine * cosine, 1.5 * stretch.pitch * stretch.pitch,
               1.5 * stretch.surge * stretch.pitch};
  // A tether lengthens by the square of its end's motion across it, over twice its length. In pitch
  // the end also moves on an arc.
  const double sideways = pretension / length;
  restoring = {sideways * (3 - pto_share.surge), sideways * (3 - pto_share.heave),
               sideways * (3 * down * down + 1.5 * out * out - pto_share.pitch) +
                   pretension * (3 * down * cosine + 1.5 * out * sine),
               sideways * (-3 * down - pto_share.surge_pitch)};
}

}  // namespace skerry::buoy
