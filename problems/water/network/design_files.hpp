#pragma once

#include <span>
#include <string>

#include "skerry/solution.hpp"
#include "water/network/sizing.hpp"

namespace skerry::water {

// A design holds an index into the catalogue for each decision pipe.

/// From a CSV of `pipe,diameter`, or from the diameters in an EPANET file.
Design read_sizes(const Sizing& sizing, const InputFile& file);
std::string sizes_csv(const Sizing& sizing, std::span<const double> design);

/// The user's own file, with no byte changed but those that state the decision pipes.
std::string sized_inp(const Sizing& sizing, const InputFile& original,
                      std::span<const double> design);

}  // namespace skerry::water
