#pragma once

#include <vector>

#include "report/lineage.hpp"

namespace skerry {

/// A guess at `recorded_line`, for the first objective of a run that records no lineage. A line
/// moves to an island when that accepts a migrant better than all that it has held, and the
/// island's later finds count as that migrant's descendants.
std::vector<Stay> inferred_line(HistoryReader& history, const Summary& summary,
                                const Objective& objective);

}  // namespace skerry
