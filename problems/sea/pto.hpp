#pragma once

namespace skerry::sea {

/// The power take-off of each of a buoy's three tethers.
struct Pto {
  double stiffness = 407510;  ///< N/m
  double damping = 97412;     ///< N s/m
};

}  // namespace skerry::sea
