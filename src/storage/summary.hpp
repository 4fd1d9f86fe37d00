#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "skerry/problem.hpp"
#include "skerry/state.hpp"
#include "storage/line.hpp"

namespace skerry {

struct IslandTally {
  std::string name;
  std::string algorithm;
  std::size_t evaluations = 0;
  std::size_t gradients = 0;
  std::size_t failures = 0;
  std::size_t migrants_sent = 0;  ///< Counted when they arrive.
  std::size_t migrants_received = 0;
  std::size_t migrants_accepted = 0;
  /// The best feasible value of each objective that it found itself; NaN until there is one.
  std::vector<double> best;
  std::size_t joined = 0;  ///< Its first epoch, which is 0 unless it was added to the run.

  static void columns(Archive& archive, std::vector<IslandTally>& tallies);
};

/// The best design, or a member of the front.
struct Result {
  Design design;
  Report report;  ///< Until it is confirmed, the search model's objectives and no metrics.

  static void columns(Archive& archive, std::vector<Result>& results);
};

/// Where a run stands. It describes itself, so `skerry status` needs no problem.
struct Summary {
  std::string run_state = "running";  ///< Or stopped, or finished.
  std::string reason;                 ///< Why it ended: evaluations, time, target or signal.
  std::size_t epoch = 0;              ///< Epochs that every island has completed.
  std::vector<IslandTally> islands;

  std::vector<std::string> objective_names;
  std::vector<std::string> objective_units;
  std::vector<Result> best;     ///< All feasible, and ordered by the first objective, best first.
  std::vector<Result> closest;  ///< While there is no best: the one design that violates least.
  bool confirmed = false;

  bool records_lineage = false;
  Line line;  ///< That of the search's best design. It has not begun if none is recorded.

  // Over all launches.
  double seconds = 0;
  double storage_seconds = 0;
  double confirm_seconds = 0;
  double coordination_seconds = 0;  ///< Of rank 0's processor, on messages and files.
  std::size_t checkpoints = 0;
  std::string last_failure;  ///< Why an evaluation failed, if the problem has ever said.

  [[nodiscard]] std::size_t total(std::size_t IslandTally::*count) const;
  [[nodiscard]] std::size_t evaluations() const { return total(&IslandTally::evaluations); }
  void state(Archive& archive);
};

}  // namespace skerry
