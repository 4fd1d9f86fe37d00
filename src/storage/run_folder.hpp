#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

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

  /// Spilling the rows whenever it is full keeps memory flat between checkpoints.
  [[nodiscard]] bool is_full();
  void spill() { history_.flush(); }

  /// Merges for a share of the `idle_seconds` since the last call. Returns false if there was
  /// nothing to do.
  bool tidy(double idle_seconds);
  std::vector<std::string> take_warnings() { return std::exchange(warnings_, {}); }
  [[nodiscard]] std::size_t history_bytes() const { return history_.bytes_on_disk(); }

  /// Writes an island's state into the next checkpoint.
  void add_island(std::size_t index, const State& state);
  /// Fills in the checkpoint's job and history, and saves it with the islands added.
  void save(Checkpoint& checkpoint);
  /// The last save of a launch, straight after a `save`. Rows added since are shown in history.h5
  /// but are not resumed from.
  void conclude(Checkpoint& checkpoint);
  /// How much of the history `conclude` would copy for a run that is only stopped.
  [[nodiscard]] std::size_t bytes_to_copy() const;

 private:
  void write_checkpoint(Checkpoint& checkpoint, const HistoryIndex& index);
  std::filesystem::path set_aside(const std::filesystem::path& file) const;
  void go_on_without(const DamagedSegment& damage);
  void write_job() const;
  void write_results(const Summary& summary) const;

  std::filesystem::path path_;
  const Job& job_;
  History history_;
  std::optional<CheckpointWriter> next_;
  std::array<HistoryIndex, 2> saved_;  ///< Of the newest sound checkpoint, and the one before.
  bool rotates_;                       ///< False while checkpoint.h5 is a damaged file.
  bool job_written_ = false;
  std::vector<std::string> warnings_;
};

/// Throws InputError unless a new run can go in `path` without overwriting anything.
void require_unused_folder(const std::filesystem::path& path);

}  // namespace skerry
