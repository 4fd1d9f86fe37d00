#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "archipelago/clock.hpp"
#include "archipelago/launch.hpp"
#include "archipelago/ledger.hpp"
#include "archipelago/monitor.hpp"
#include "archipelago/pacer.hpp"
#include "archipelago/post.hpp"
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
  Coordinator(const Launch& launch, Post& post, Monitor& monitor, const Stopwatch& clock);

  void handle(EpochRecord record);
  void handle(const Stalled& stalled) { pacer_.handle(stalled); }
  void handle(Snapshot snapshot);
  void handle(Confirmation confirmation);
  void handle(const Signalled& /*signalled*/) { signalled_ = true; }

  /// Acts on the messages so far and on the clock.
  void tick();
  [[nodiscard]] bool done() const { return phase_ == Phase::done; }

 private:
  enum class Phase { searching, collecting, confirming, done };

  void enter_completed_epochs();
  [[nodiscard]] std::optional<double> seconds_left() const;
  void decide_on_ending();
  void request_snapshots();
  void save();
  void save_last();
  void conclude();
  [[nodiscard]] Summary summary_so_far() const;
  [[nodiscard]] Summary timed(Summary summary) const;

  const Job& job_;
  Post& post_;
  Monitor& monitor_;
  const Stopwatch& clock_;
  RunFolder folder_;
  Ledger ledger_;
  Pacer pacer_;
  Pending pending_;

  Phase phase_ = Phase::searching;
  bool signalled_ = false;
  std::string end_state_;  ///< "stopped" or "finished" once that is decided.
  std::string end_reason_;

  Summary earlier_;  ///< As the last launch left it.
  Checkpoint checkpoint_;
  std::vector<EpochRecord> open_epochs_;
  std::size_t awaited_ = 0;  ///< Snapshots, or confirmations.

  // In seconds: moments on `clock_`, then totals over all launches.
  std::optional<double> launch_limit_;
  std::optional<double> run_limit_;
  double next_checkpoint_ = 0;
  double next_progress_ = 0;
  double confirming_since_ = 0;
  double storage_seconds_;
  double confirm_seconds_;
};

}  // namespace skerry
