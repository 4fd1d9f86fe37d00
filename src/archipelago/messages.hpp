#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "job/source.hpp"
#include "skerry/problem.hpp"
#include "storage/epoch_record.hpp"
#include "storage/journal.hpp"
#include "storage/line.hpp"

namespace skerry {

/// How many epochs the islands may run beyond the last one that all have completed. It absorbs
/// uneven epochs and rank 0's writing, and bounds the records that wait in memory.
constexpr std::size_t kEpochWindow = 3;

// From island to island.

/// What an island tells its neighbours of the present term.
struct Payoff {
  std::size_t method = 0;  ///< An `IslandSpec::method`.
  double gain = 0;  ///< By how much an island that runs it has beaten the best that it knew of.
};

struct MigrantMessage {
  std::size_t epoch = 0;  ///< After which it was sent.
  std::size_t source = 0;
  std::size_t target = 0;
  std::vector<Solution> migrants;
  Payoff payoff{};
  std::vector<Line> lines{};  ///< One for each migrant, if the run records its lineage.

  void state(Archive& archive) {
    archive.field("epoch", epoch);
    archive.field("source", source);
    archive.field("target", target);
    archive.field("migrants", migrants);
    archive.field("method", payoff.method);
    archive.field("gain", payoff.gain);
    archive.field("lines", lines);
  }
};

// Between an island and its spare ranks.

struct Assignment {
  Trial trial;

  void state(Archive& archive) { trial.state(archive); }
};

struct Reply {
  Trial trial;
  std::size_t rank = 0;

  void state(Archive& archive) {
    trial.state(archive);
    archive.field("rank", rank);
  }
};

// From the coordinator to the workers.

struct Start {
  JobSource job;
  bool is_resumed = false;

  void state(Archive& archive) {
    archive.field("job", job);
    archive.field("is_resumed", is_resumed);
  }
};

/// One of the run's elites, for an island that joins it.
struct Seed {
  std::size_t source = 0;
  Solution solution;
  Line line{};

  static void columns(Archive& archive, std::vector<Seed>& seeds) {
    archive.column("source", seeds, &Seed::source);
    archive.column("solution", seeds, &Seed::solution);
    archive.column("line", seeds, &Seed::line);
  }
};

/// It takes the place of a `SavedIsland`.
struct NewIsland {
  std::size_t island = 0;
  std::vector<Seed> seeds;

  void state(Archive& archive) {
    archive.field("island", island);
    archive.field("seeds", seeds);
  }
};

struct SavedIsland {
  std::size_t island = 0;
  State fields;
  std::vector<Trial> journal;

  void state(Archive& archive) {
    archive.field("island", island);
    archive.field("fields", fields);
    archive.field("journal", journal);
  }
};

/// Permission to work.
struct Grant {
  std::size_t limit = 0;  ///< Epochs below it may be worked in full.
  /// Near the end of the budget: each island's most evaluations in epoch `limit`.
  std::vector<std::size_t> caps;

  void state(Archive& archive) {
    archive.field("limit", limit);
    archive.field("caps", caps);
  }
};

/// Permission to work, for one island of an asynchronous run.
struct BudgetGrant {
  std::size_t island = 0;
  std::size_t evaluations = 0;  ///< Its most, over the whole run.

  void state(Archive& archive) {
    archive.field("island", island);
    archive.field("evaluations", evaluations);
  }
};

struct SnapshotRequest {
  bool halt = false;

  void state(Archive& archive) { archive.field("halt", halt); }
};

/// A design for the exact model.
struct ConfirmRequest {
  std::size_t index = 0;
  Design design;

  void state(Archive& archive) {
    archive.field("index", index);
    archive.field("design", design);
  }
};

/// A design that has succeeded, for a rank whose evaluations keep failing.
struct Probe {
  Design design;

  void state(Archive& archive) { archive.field("design", design); }
};

struct Quit {
  void state(Archive& /*archive*/) {}
};

// From the workers to the coordinator, beside EpochRecord.

/// A rank has read no message for long enough to delay a stop.
struct SlowStep {
  double seconds = 0;

  void state(Archive& archive) { archive.field("seconds", seconds); }
};

/// A costly evaluation, for the journal.
struct EvaluationDone {
  Trial trial;
  bool has_succeeded = false;

  void state(Archive& archive) {
    trial.state(archive);
    archive.field("has_succeeded", has_succeeded);
  }
};

/// An evaluation has failed.
struct EvaluationFailed {
  std::string cause;
  std::size_t rank = 0;
  bool is_streak = false;  ///< It makes the problem's limit of failures in a row on its rank.

  void state(Archive& archive) {
    archive.field("cause", cause);
    archive.field("rank", rank);
    archive.field("is_streak", is_streak);
  }
};

struct Confirmation {
  std::size_t index = 0;
  Report report;

  void state(Archive& archive) {
    archive.field("index", index);
    std::vector<Report> one{report};
    archive.field("report", one);
    report = one.at(0);
  }
};

/// An island has reached its cap with work left in the epoch.
struct Stalled {
  std::size_t island = 0;
  std::size_t evaluations = 0;  ///< In the epoch; in an asynchronous run, in all.

  void state(Archive& archive) {
    archive.field("island", island);
    archive.field("evaluations", evaluations);
  }
};

struct Snapshot {
  std::size_t island = 0;
  std::size_t evaluations = 0;  ///< In all.
  State fields;
  EpochRecord open_epoch;  ///< Only when halting.

  void state(Archive& archive) {
    archive.field("island", island);
    archive.field("evaluations", evaluations);
    archive.field("fields", fields);
    archive.field("open_epoch", open_epoch);
  }
};

struct Signalled {
  void state(Archive& /*archive*/) {}
};

struct Failure {
  std::string cause;

  void state(Archive& archive) { archive.field("cause", cause); }
};

using Message = std::variant<MigrantMessage, Assignment, Reply, Start, SavedIsland, NewIsland,
                             Grant, BudgetGrant, SnapshotRequest, ConfirmRequest, Quit, Probe,
                             EpochRecord, SlowStep, EvaluationDone, EvaluationFailed, Confirmation,
                             Stalled, Snapshot, Signalled, Failure>;

}  // namespace skerry
