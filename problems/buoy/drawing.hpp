#pragma once

#include "buoy/tethers.hpp"
#include "skerry/picture.hpp"

namespace skerry::buoy {

/// The moored cylinder at rest, from the side.
void draw_side(const Water& water, const Cylinder& cylinder, const Tethers& tethers,
               Picture& picture);

}  // namespace skerry::buoy
