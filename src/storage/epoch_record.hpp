#pragma once

#include <cstddef>
#include <vector>

#include "skerry/state.hpp"

namespace skerry {

/// What one island did in one epoch. Objectives have their natural signs, with NaN for a failed
/// evaluation; objectives and designs lie row after row, designs as `Problem::append_padded`
/// writes them.
struct EpochRecord {
  std::size_t island = 0;
  std::size_t epoch = 0;
  std::size_t method = 0;  ///< The `IslandSpec::method` that it ran.
  std::size_t evaluations = 0;
  std::size_t gradients = 0;
  std::size_t failures = 0;
  std::size_t rank = 0;
  double seconds = 0;  ///< Spent in the algorithm's steps, evaluations included.

  // Every evaluation, as far as the job's `history` asks.
  std::vector<double> objectives;
  std::vector<double> violations;
  std::vector<double> designs;

  std::vector<std::size_t> improved_at;  ///< Which of this epoch's evaluations, from 0.
  std::vector<double> improved_objectives;
  std::vector<double> improved_violations;
  std::vector<double> improved_designs;

  // Migrants offered to the island at the end of the epoch.
  std::vector<std::size_t> migrant_sources;
  std::vector<double> migrant_objectives;
  std::vector<std::size_t> migrant_accepted;

  // Only if the run records its lineage.
  std::vector<double> legs;       ///< As `Leg::flattened` writes them.
  std::vector<double> best_line;  ///< The `Line::numbers` of the island's best, if that is new.

  void state(Archive& archive);
  static void columns(Archive& archive, std::vector<EpochRecord>& records);
};

}  // namespace skerry
