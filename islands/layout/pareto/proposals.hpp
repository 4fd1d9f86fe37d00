#pragma once

#include <optional>

#include "parts/mover.hpp"
#include "skerry/layout_editor.hpp"

// The changes that `pareto-moves` tries.
namespace skerry {

/// A free place for point `i`, or for a new point if `i` is the count: near where it is, touching
/// other points, or anywhere. Nothing if a few tries find none.
std::optional<Point> propose_place(const Layout& layout, const LayoutEditor& editor, std::size_t i,
                                   Mover& mover, Random& random);

/// Scales, stretches, turns or shifts all the points together. The result needs repair.
void reshape(const Layout& layout, Design& design, Random& random);

}  // namespace skerry
