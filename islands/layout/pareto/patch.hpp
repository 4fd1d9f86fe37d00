#pragma once

#include <vector>

#include "skerry/problem.hpp"

// A patch is the part of a lattice that lies nearest to a centre, in a window of any proportions:
// a tight cluster, a strip, or rows across the whole site.
namespace skerry {

/// Each in [0, 1].
using PatchGenes = std::vector<double>;

PatchGenes random_patch(Random& random);
void mutate_patch(PatchGenes& genes, Random& random);

/// Gives a design the patch's points, and its count if that is free. The result needs repair.
void lay_patch(const PatchGenes& genes, const Problem& problem, Design& design, Random& random);

}  // namespace skerry
