#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "parts/lattice.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// x and y of a regular arrangement's points on the site, up to `most`, when all its lengths are
/// multiplied by `stretch`.
using Pattern = std::function<Design(double stretch, std::size_t most)>;

/// 1 if the pattern has no more than `count` points. Otherwise a stretch that leaves that many, or
/// the fewest above it where a whole row goes at once.
double stretch_to(std::size_t count, const Pattern& pattern);

/// The same for a lattice, which is stretched about its origin.
Lattice stretched_to(std::size_t count, const Lattice& lattice, const Site& site);

/// The lattice, scaled if it must be to keep the spacing and to come close to a count that is fixed
/// or would be exceeded. Its points must not all lie in one line.
Lattice fitted(const Lattice& lattice, const Layout& layout);

/// The lattice of a design's most central point and its neighbours, the nearest one first. Nothing
/// if the points are all in one line.
std::optional<Lattice> lattice_in(const Design& design, const Layout& layout);

/// A repaired design with these points, and random ones for any that the count lacks. Variables
/// that belong to no point are those of `model`, or mid-range if that is empty.
Design design_with(Design points, const Design& model, const Problem& problem, Random& random);

}  // namespace skerry
