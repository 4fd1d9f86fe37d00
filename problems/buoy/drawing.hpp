#pragma once

#include "skerry/picture.hpp"
#include "tethers.hpp"

namespace skerry::buoy {

/// The moored cylinder at rest, from the side.
void draw_side(const Water& water, const Cylinder& cylinder, const Tethers& tethers,
               Picture& picture);

}  // namespace skerry::buoy
