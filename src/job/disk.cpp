#include "job/disk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "skerry/memory_limits.hpp"

namespace skerry {
namespace {

/// How often a design improves cannot be known. This many an epoch is usual while a search gains.
constexpr double kImprovementsInEpoch = 2;

/// An island's bytes of history. The row sizes are those of the tables in docs/files.md.
struct RowBytes {
  double of_evaluation = 0;
  double of_epoch = 0;
};

RowBytes row_bytes_of(const Job& job) {
  const double values = 8 * static_cast<double>(job.problem->objectives().size());
  const double design = 8 * static_cast<double>(job.problem->variables().size());
  const std::string& history = job.run.history;
  const auto migrants = static_cast<double>(job.migration.neighbours_among(job.islands.size()) *
                                            job.migration.elites);
  const double lineage = job.source.records_lineage ? 72 : 0;
  return {history == "improvements" ? 0 : 20 + values + (history == "full" ? design : 0),
          60 + lineage + values + migrants * (17 + values) +
              kImprovementsInEpoch * (28 + values + design)};
}

}  // namespace

std::optional<double> expected_history_bytes(const Job& job, std::size_t ranks,
                                             std::optional<double> seconds) {
  if (job.stop.seconds || job.stop.evaluations) seconds = job.stop.seconds;
  // Work is counted in whole evaluations, and one of those may pay for many moves.
  const double rows_in_work = static_cast<double>(most_evaluations_in_epoch(job)) /
                              static_cast<double>(*job.migration.interval);
  double work =
      seconds.value_or(HUGE_VAL) * static_cast<double>(ranks) / job.problem->prices().evaluation;
  if (job.stop.evaluations)
    work = std::min(work, static_cast<double>(*job.stop.evaluations) / rows_in_work);
  if (std::isinf(work)) return std::nullopt;
  const RowBytes bytes = row_bytes_of(job);
  const auto islands = static_cast<double>(job.islands.size());
  return work * rows_in_work * bytes.of_evaluation +
         islands * job.migration.epochs_for(work / islands) * bytes.of_epoch;
}

std::string disk_text(const Job& job) {
  const double bytes = *expected_history_bytes(job, 1, 3600);
  const char* scope = job.stop.seconds ? " for each rank" : " for each rank and hour";
  return fmt::format("Disk     about {} of history{}, and as much again while the run finishes\n",
                     format_bytes(bytes), job.stop.evaluations ? "" : scope);
}

}  // namespace skerry
