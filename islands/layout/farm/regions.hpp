#pragma once

#include <cstddef>
#include <vector>

#include "skerry/layout.hpp"

// Where two layouts of one count differ.
namespace skerry {

/// A point that moves fewer spacings than this has only been tuned.
inline constexpr double kRealMove = 0.3;

using PointList = std::vector<std::size_t>;

/// Gives point `j` of `to` the own variables of point `i` of `from`.
void copy_own_variables(const Layout& layout, const Design& from, std::size_t i, Design& to,
                        std::size_t j);

/// Renumbers the points of `design`, with their own variables, so that each has the number of a
/// near point of `reference`. The nearest pairs are matched first.
void align(const Layout& layout, Design& design, const Design& reference);

/// The points that stand more than `metres` from the one of their number in `reference`.
PointList moved_points(const Layout& layout, const Design& design, const Design& reference,
                       double metres);

/// The same layout but for tuning: no point is `kRealMove` from its nearest in the other.
bool is_same_optimum(const Layout& layout, Design design, const Design& reference);

}  // namespace skerry
