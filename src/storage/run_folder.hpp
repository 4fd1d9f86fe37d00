#pragma once

#include <filesystem>

#include "job/job.hpp"
#include "storage/checkpoint.hpp"
#include "storage/history.hpp"

namespace skerry {

/// Writes a run's files in an order that leaves the folder resumable after a kill at any moment:
/// history segments, then the checkpoint that names them, then everything derived from it.
class RunFolder {
 public:
  /// `start` is the checkpoint that the launch resumes, or an empty one. Hold the folder's lock.
  RunFolder(std::filesystem::path path, const Job& job, const LoadedCheckpoint& start);

  HistoryRows& rows() { return history_.rows(); }

  /// Keeps memory flat between checkpoints.
  void spill_if_large();

  /// Fills in the checkpoint's job and history, and saves it. A hurried save leaves merging out.
  void save(Checkpoint& checkpoint, bool hurried);
  /// The last save of a launch, straight after a `save`. Rows added since are shown in history.h5
  /// but are not resumed from.
  void conclude(Checkpoint& checkpoint);

 private:
  void write_checkpoint(Checkpoint& checkpoint);
  void write_job() const;
  void write_results(const Summary& summary) const;

  std::filesystem::path path_;
  const Job& job_;
  History history_;
  HistoryIndex saved_index_;  ///< Of the newest sound checkpoint.
  bool rotates_;              ///< False while checkpoint.h5 is a damaged file.
  bool job_written_ = false;
};

/// Throws InputError unless a new run can go in `path` without overwriting anything.
void require_unused_folder(const std::filesystem::path& path);

}  // namespace skerry
