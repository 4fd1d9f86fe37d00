#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "archipelago/async_scheduler.hpp"
#include "archipelago/clock.hpp"
#include "archipelago/deadline.hpp"
#include "archipelago/epoch_scheduler.hpp"
#include "archipelago/launch.hpp"
#include "archipelago/ledger.hpp"
#include "archipelago/messenger.hpp"
#include "archipelago/monitor.hpp"
#include "archipelago/watchdog.hpp"
#include "storage/run_folder.hpp"

namespace skerry {

/// Rank 0's second job: it orders the islands' records into the history, grants epochs, takes
/// checkpoints and ends the launch.
///
/// A checkpoint needs no barrier. An island's only inputs are migrants, and each island keeps
/// what it sent lately, so snapshots taken at any moments resume onto the same path.
class Coordinator {
 public:
  /// `clock` started with the process.
  Coordinator(const Launch& launch, Messenger& messenger, Monitor& monitor, const Stopwatch& clock);

  void handle(EpochRecord record);
  void handle(const SlowStep& step) { deadline_.note_step(step.seconds); }
  void handle(const EvaluationDone& finished);
  void handle(const EvaluationFailed& failed);
  void handle(const Stalled& stalled);
  void handle(Snapshot snapshot);
  void handle(Confirmation confirmation);
  void handle(const Signalled& /*signalled*/) { signalled_ = true; }

  /// Acts on the messages so far and on the clock. What needs the model waits while it is busy.
  void tick(bool model_is_busy);
  /// Does a short piece of work on the files. Returns false if there was none to do.
  bool tidy();
  void add_processor_time(double seconds) { totals_.coordination_seconds += seconds; }
  [[nodiscard]] bool done() const { return phase_ == Phase::done; }

 private:
  enum class Phase { searching, collecting, confirming, done };

  void enter_completed_epochs();
  void schedule();
  void decide_on_ending(const std::string& finished_by);
  void request_snapshots();
  void pass_on_warnings();
  void store(const std::function<void()>& write);
  void save();
  Summary last_results();
  void save_last();
  void conclude();
  [[nodiscard]] Summary summary_so_far() const;
  [[nodiscard]] Summary with_totals(Summary summary) const;

  const Job& job_;
  const bool is_exact_;  ///< The search's values need no confirming.
  Messenger& messenger_;
  Monitor& monitor_;
  const Stopwatch& clock_;
  RunFolder folder_;
  Journal journal_;
  Ledger ledger_;
  EpochScheduler epoch_scheduler_;
  AsyncScheduler async_scheduler_;
  Deadline deadline_;
  Watchdog watchdog_;
  Pending pending_;
  bool has_news_ = true;  ///< For the ledger or the pacing.

  Phase phase_ = Phase::searching;
  bool signalled_ = false;
  std::string end_state_;  ///< "stopped" or "finished" once that is decided.
  std::string end_reason_;

  Summary earlier_;  ///< As the last launch left it.
  Summary totals_;   ///< Only its times and count of checkpoints, over all launches.
  Checkpoint checkpoint_;
  std::vector<std::size_t> saved_evaluations_;  ///< Of each island's snapshot.
  std::vector<EpochRecord> open_epochs_;
  std::size_t awaited_ = 0;  ///< Snapshots, or confirmations.

  // Moments on `clock_`, in seconds.
  double next_checkpoint_ = 0;
  double next_progress_ = 0;
  double next_sync_ = 0;
  double last_tidied_ = 0;
  double confirming_since_ = 0;
  double stored_before_ = 0;  ///< `storage_seconds` when the snapshots were asked for.
};

}  // namespace skerry
