#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "report/page.hpp"
#include "storage/history_reader.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// The time that a line of descent spent on one island.
struct Stay {
  std::size_t island = 0;
  std::size_t credited = 0;  ///< Another island, if the gain came from parts of its design.
  std::size_t method = 0;    ///< The island whose algorithm made its last gain.
  std::size_t epoch = 0;     ///< The first in which the island worked on it.
  double start = 0;          ///< In the run's evaluations.
  double end = 0;
  double first = 0;  ///< The objective on arrival, or of the first feasible design.
  double last = 0;
};

/// The stays that led to the best design, oldest first, from a history that has /lineage. There are
/// none if nothing was feasible.
std::vector<Stay> recorded_line(HistoryReader& history, const Summary& summary);

/// A lane for each island, with the line passing between them.
plot::Markup lineage_chart(std::span<const Stay> stays, const Summary& summary);

/// The island that found each member of the front. Only the newest 400 MB of designs are searched.
std::vector<std::optional<std::size_t>> finders_of(HistoryReader& history, const Summary& summary,
                                                   const Problem& problem);

}  // namespace skerry
