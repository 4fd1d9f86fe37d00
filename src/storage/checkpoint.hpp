#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "job/source.hpp"
#include "storage/history.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// All that resuming needs.
struct Checkpoint {
  JobSource job;
  Summary summary;
  HistoryIndex history;
  State ledger;
  std::vector<EpochRecord> pending;  ///< Of epochs that only some islands have completed.
  std::vector<State> islands;
  std::size_t evaluations_made = 0;  ///< With those of unfinished epochs.

  void state(Archive& archive);
};

/// Replaces checkpoint.h5. With `rotate` the old one becomes checkpoint.prev.h5; at no moment is
/// the folder without a whole checkpoint.
void save_checkpoint(const std::filesystem::path& folder, Checkpoint& checkpoint, bool rotate);

struct LoadedCheckpoint {
  Checkpoint checkpoint;
  bool is_previous = false;
  std::vector<std::string> warnings;
  std::vector<std::string> lost_history{};  ///< Files that the run must now do without.
};

/// Whether the folder has a checkpoint file, sound or not.
bool holds_checkpoint(const std::filesystem::path& folder);

/// The newest checkpoint that is sound and has its history, or else the newest sound one, with
/// the lost segments left out. Throws InputError if there is none.
LoadedCheckpoint load_for_resuming(const std::filesystem::path& folder);

/// Only the job and summary of the newest sound checkpoint, which is quick for any run.
LoadedCheckpoint load_for_reading(const std::filesystem::path& folder);

}  // namespace skerry
