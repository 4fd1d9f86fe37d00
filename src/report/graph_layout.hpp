#pragma once

#include <span>

#include "skerry/picture.hpp"

namespace skerry {

/// Gives every node a place. A few that lack one go among their neighbours. If most do, or all are
/// in one spot, the picture becomes a diagram with links of about equal length, and its caption
/// says so. A node that has the same number in several pictures gets the same place in each.
void place_nodes(std::span<Picture> pictures);

}  // namespace skerry
