#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "job/source.hpp"
#include "storage/format.hpp"
#include "storage/history.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// All that resuming needs, but for the islands' states. Those pass one at a time, so that rank 0
/// never holds them all.
struct Checkpoint {
  JobSource job;
  Summary summary;
  HistoryIndex history;
  State ledger;
  std::vector<EpochRecord> pending;  ///< Of epochs that only some islands have completed.
  std::size_t evaluations_made = 0;  ///< With those of unfinished epochs.

  void state(Archive& archive);
};

/// The next checkpoint.h5.
class CheckpointWriter {
 public:
  explicit CheckpointWriter(std::filesystem::path folder);

  void add_island(std::size_t index, const State& state);
  /// Instead of `add_island`, for a checkpoint that differs from the present one only in the rest.
  void keep_islands();
  /// With `rotate` the old one becomes checkpoint.prev.h5; at no moment is the folder without a
  /// whole checkpoint.
  void commit(Checkpoint& checkpoint, bool rotate);

 private:
  std::filesystem::path folder_;
  RunFile file_;
  std::int64_t islands_ = 0;
};

struct LoadedCheckpoint {
  Checkpoint checkpoint;
  bool is_previous = false;
  std::vector<std::string> warnings;
  std::vector<std::string> lost_history{};  ///< Files that the run must now do without.

  /// False for a new run.
  [[nodiscard]] bool exists() const { return !checkpoint.job.text.empty(); }
};

/// Reads the states of a checkpoint that `load_for_resuming` has found sound.
class SavedIslands {
 public:
  SavedIslands(const std::filesystem::path& folder, const LoadedCheckpoint& loaded);
  [[nodiscard]] State read(std::size_t index) const;

 private:
  h5::File file_;
};

/// Whether the folder has a checkpoint file, sound or not.
bool holds_checkpoint(const std::filesystem::path& folder);

/// The newest checkpoint that is sound and has its history, or else the newest sound one, with
/// the lost segments left out. Throws InputError if there is none.
LoadedCheckpoint load_for_resuming(const std::filesystem::path& folder);

/// Only the job and summary of the newest sound checkpoint, which is quick for any run.
LoadedCheckpoint load_for_reading(const std::filesystem::path& folder);

}  // namespace skerry
