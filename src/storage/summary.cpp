#include "storage/summary.hpp"

namespace skerry {

void IslandTally::columns(Archive& archive, std::vector<IslandTally>& tallies) {
  archive.column("name", tallies, &IslandTally::name);
  archive.column("algorithm", tallies, &IslandTally::algorithm);
  archive.column("evaluations", tallies, &IslandTally::evaluations);
  archive.column("gradients", tallies, &IslandTally::gradients);
  archive.column("failures", tallies, &IslandTally::failures);
  archive.column("migrants_sent", tallies, &IslandTally::migrants_sent);
  archive.column("migrants_received", tallies, &IslandTally::migrants_received);
  archive.column("migrants_accepted", tallies, &IslandTally::migrants_accepted);
  archive.column("best", tallies, &IslandTally::best);
  if (archive.holds("joined")) archive.column("joined", tallies, &IslandTally::joined);
}

void Result::columns(Archive& archive, std::vector<Result>& results) {
  archive.column("design", results, &Result::design);
  archive.column("report", results, &Result::report);
}

std::size_t Summary::total(std::size_t IslandTally::*count) const {
  std::size_t sum = 0;
  for (const IslandTally& island : islands) sum += island.*count;
  return sum;
}

void Summary::state(Archive& archive) {
  archive.field("state", run_state);
  archive.field("reason", reason);
  archive.field("epoch", epoch);
  archive.field("islands", islands);
  archive.field("objective_names", objective_names);
  archive.field("objective_units", objective_units);
  archive.field("best", best);
  archive.field("confirmed", confirmed);
  archive.field("closest", closest);
  archive.field("seconds", seconds);
  archive.field("storage_seconds", storage_seconds);
  archive.field("confirm_seconds", confirm_seconds);
  if (!archive.holds("checkpoints")) return;
  archive.field("coordination_seconds", coordination_seconds);
  archive.field("checkpoints", checkpoints);
  archive.field("last_failure", last_failure);
  if (!archive.holds("line")) return;
  archive.field("records_lineage", records_lineage);
  archive.field("line", line);
}

}  // namespace skerry
