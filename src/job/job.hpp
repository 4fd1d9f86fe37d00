#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "job/document.hpp"
#include "job/settings.hpp"
#include "job/source.hpp"
#include "skerry/registry.hpp"

namespace skerry {

struct IslandSpec {
  std::string name;
  AlgorithmInfo algorithm;
  std::function<std::unique_ptr<Algorithm>()> make;
  std::size_t method = 0;  ///< The first island with the same algorithm and options.
};

/// A job that has been checked whole, with every default filled in.
struct Job {
  std::unique_ptr<Problem> problem;
  RunSettings run;
  StopSettings stop;
  MigrationSettings migration;
  CheckpointSettings checkpoint;
  std::vector<IslandSpec> islands;
  std::vector<Design> initial;

  JobSource source;
  /// What decides the run's path, as TOML text by key ("migration.topology").
  std::map<std::string, std::string> identity;

  /// Whether the user gave [[island]] tables.
  [[nodiscard]] bool lists_islands() const;
  /// How many islands the first launch had.
  [[nodiscard]] std::size_t founders() const { return source.growth.founders(islands.size()); }
  /// How many work in an epoch of a synchronous run.
  [[nodiscard]] std::size_t islands_in(std::size_t epoch) const {
    return source.growth.islands_in(epoch, islands.size());
  }
};

/// Such as "a layout of points"; empty if there are none.
std::string in_words(const Needs& needs);

/// Whether an evaluation is worth a message to a spare rank and back.
inline bool is_worth_sharing(const Problem& problem) { return problem.prices().evaluation >= 2e-4; }
/// Whether it is worth an entry in the journal, and saving its island before each step.
inline bool is_costly(const Problem& problem) { return problem.prices().evaluation >= 2e-2; }

/// Of one island. It is above the interval where moves cost less than evaluations.
std::size_t most_evaluations_in_epoch(const Job& job);

/// Finds input files on disk: $VARIABLES are expanded, and paths start at the job's folder.
/// An island count that the job leaves open becomes the least multiple of `ranks` that is enough.
Job load_job(const JobDocument& document, const Registry& registry, std::size_t ranks);

/// Rebuilds a stored job.
Job load_job(const JobSource& source, const Registry& registry);

/// Rebuilds a stored job from its `stored_document`, after keys of that have been changed.
JobDocument stored_document(const JobSource& source);
Job load_job(const JobDocument& document, const Registry& registry, const JobSource& source);

/// The document's `islands`, checked; nothing if it lacks the key.
std::optional<std::size_t> islands_given(const JobDocument& document);

/// Gives the `stored_document` of a job more islands. A stored job holds only the tables that it
/// uses, so one that has not yet used all of its problem's portfolio gets the rest, unless the
/// caller asks that it `repeats` its tables.
void raise_islands(JobDocument& document, const Job& stored, std::size_t islands, bool repeats);

}  // namespace skerry
