#include "job/disk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "skerry/memory_limits.hpp"

namespace skerry {
namespace {

/// How often a design improves cannot be known. This many an epoch is usual while a search gains.
constexpr double kImprovementsInEpoch = 2;

struct Pace {
  double evaluations_in_epoch = 0;
  double bytes_of_epoch = 0;
  double seconds_of_epoch = 0;
};

/// Of one island. The row sizes are those of the tables in docs/files.md.
Pace pace_of(const Job& job) {
  const double values = 8 * static_cast<double>(job.problem->objectives().size());
  const double design = 8 * static_cast<double>(job.problem->variables().size());
  const std::string& history = job.run.history;
  const double evaluation =
      history == "improvements" ? 0 : 20 + values + (history == "full" ? design : 0);
  const std::string& topology = job.migration.topology;
  double neighbours = topology == "none" ? 0 : 1;
  if (topology == "torus") neighbours = 4;
  if (topology == "fully-connected") neighbours = static_cast<double>(job.islands.size() - 1);
  const double migrants = neighbours * static_cast<double>(job.migration.elites);
  const double lineage = job.source.records_lineage ? 72 : 0;
  const double rest = 60 + lineage + values + migrants * (17 + values) +
                      kImprovementsInEpoch * (28 + values + design);
  const auto evaluations = static_cast<double>(most_evaluations_in_epoch(job));
  return {evaluations, evaluations * evaluation + rest,
          static_cast<double>(*job.migration.interval) * job.problem->prices().evaluation};
}

}  // namespace

std::optional<double> expected_history_bytes(const Job& job, std::size_t ranks,
                                             std::optional<double> seconds) {
  const Pace pace = pace_of(job);
  if (job.stop.seconds || job.stop.evaluations) seconds = job.stop.seconds;
  double epochs = seconds.value_or(HUGE_VAL) * static_cast<double>(ranks) / pace.seconds_of_epoch;
  if (job.stop.evaluations) {
    epochs =
        std::min(epochs, static_cast<double>(*job.stop.evaluations) / pace.evaluations_in_epoch);
  }
  return std::isinf(epochs) ? std::nullopt : std::optional(epochs * pace.bytes_of_epoch);
}

std::string disk_text(const Job& job) {
  const double bytes = *expected_history_bytes(job, 1, 3600);
  const char* scope = job.stop.seconds ? " for each rank" : " for each rank and hour";
  return fmt::format("Disk     about {} of history{}, and as much again while the run finishes\n",
                     format_bytes(bytes), job.stop.evaluations ? "" : scope);
}

}  // namespace skerry
