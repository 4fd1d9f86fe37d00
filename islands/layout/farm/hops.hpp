#pragma once

#include "skerry/layout.hpp"

namespace skerry {

/// The design's first `count` points, nearest to `centre` first.
std::vector<std::size_t> ranked_from(Point centre, const Design& design, std::size_t count);

// Ways out of a layout's local optimum. The results need repair.

/// Good layouts are made of rows, which a point from elsewhere can join, so that is the commonest
/// hop. The others open a new place, rebuild a neighbourhood, or shake the whole.
void disturb_points(const Layout& layout, Design& design, Random& random);

/// Gives `design` the points of `donor` on one side of a random line, or round a random place,
/// with their own variables. As many of its own points give way, those nearest to that region.
void cross_region(const Layout& layout, Design& design, const Design& donor, Random& random);

/// Turns the points half round the middle of the site. Waves and wakes act much alike in opposite
/// directions, so a region that is good on one side is good on the other.
void turn_half(const Layout& layout, Design& design);

}  // namespace skerry
