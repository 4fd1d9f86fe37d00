#include "storage/run_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "storage/files.hpp"
#include "storage/model_file.hpp"
#include "storage/names.hpp"
#include "storage/tables.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostRowBytes = std::size_t{8} << 20U;
/// A stopped run's history is made self-contained too, if that takes no more than a second or so.
constexpr std::size_t kLargestQuickCopy = std::size_t{256} << 20U;
constexpr std::size_t kManySegments = 48;
constexpr double kCopyMargin = 1.1;

}  // namespace

RunFolder::RunFolder(fs::path path, const Job& job, const LoadedCheckpoint& start)
    : path_(std::move(path)),
      job_(job),
      history_(path_,
               HistoryRows(*job.problem, job.run.history == "full",
                           job.migration.adapt || job.source.records_lineage,
                           job.source.records_lineage),
               job.source.text, start.checkpoint.history),
      saved_{start.checkpoint.history, {}},
      rotates_(!start.is_previous) {
  for (const fs::path lost : start.lost_history) set_aside(lost);
}

// What could not be read now may yet be worth saving, and would be overwritten or deleted.
fs::path RunFolder::set_aside(const fs::path& file) const {
  fs::path aside = path_ / ("unread-" + file.filename().string());
  while (fs::exists(aside)) aside.replace_filename("older-" + aside.filename().string());
  if (fs::exists(path_ / file)) fs::rename(path_ / file, aside);
  return aside;
}

void RunFolder::go_on_without(const DamagedSegment& damage) {
  history_.drop(damage.segment);
  warnings_.push_back(
      fmt::format("history is damaged ({}); the search goes on exactly, but history.h5 lacks the "
                  "rows kept in {}",
                  damage.what(), set_aside(damage.segment.path()).string()));
}

bool RunFolder::is_full() { return history_.rows().bytes() > kMostRowBytes; }

bool RunFolder::tidy(double idle_seconds) {
  // Until the first save, what the previous checkpoint needs is unknown.
  if (!job_written_) return false;
  const std::size_t before = history_.index().segments.size();
  // A merge gets as long as a short step or a checkpoint took, so that frequent checkpoints cannot
  // starve it. Where rows come faster than they are merged, the search gives way.
  const std::chrono::duration<double> share(
      before > kManySegments ? std::max(0.05, idle_seconds)
                             : std::max(std::clamp(idle_seconds, 0.002, 0.1), idle_seconds / 20));
  const auto end = std::chrono::steady_clock::now() + share;
  try {
    if (!history_.merge()) return false;
    while (std::chrono::steady_clock::now() < end && history_.merge()) {
    }
  } catch (const DamagedSegment& damage) {
    go_on_without(damage);
  }
  if (history_.index().segments.size() < before) history_.discard_others(saved_);
  return true;
}

void RunFolder::add_island(std::size_t index, const State& state) {
  if (!next_) next_.emplace(path_);
  next_->add_island(index, state);
}

void RunFolder::save(Checkpoint& checkpoint) {
  history_.flush();
  write_checkpoint(checkpoint, history_.index());
  if (!std::exchange(job_written_, true)) write_job();
  history_.write_view(checkpoint.summary);
  write_results(checkpoint.summary);
  history_.discard_others(saved_);
}

std::size_t RunFolder::bytes_to_copy() const {
  return history_bytes() > kLargestQuickCopy ? 0 : history_bytes();
}

void RunFolder::conclude(Checkpoint& checkpoint) {
  write_results(checkpoint.summary);
  if (!checkpoint.summary.best.empty()) save_model(path_, job_, checkpoint.summary.best[0].design);
  const bool is_due =
      checkpoint.summary.run_state == "finished" || history_bytes() <= kLargestQuickCopy;
  if (!is_due || free_bytes(path_) < kCopyMargin * static_cast<double>(history_bytes())) {
    // The rows of a last, partial epoch are shown, but a longer run would write them again.
    const HistoryIndex resumable = history_.index();
    history_.flush();
    history_.write_view(checkpoint.summary);
    write_checkpoint(checkpoint, resumable);
    if (is_due)
      warnings_.emplace_back(
          "the disk has no room to make history.h5 one file, so keep it beside segments/");
    return;
  }
  for (bool is_whole = false; !is_whole;) {
    try {
      history_.write_whole(checkpoint.summary);
      is_whole = true;
    } catch (const DamagedSegment& damage) {
      go_on_without(damage);
    }
  }
  write_checkpoint(checkpoint, history_.index());
  // So that the previous checkpoint needs no older segment either. A link would share any damage.
  replace_file(path_ / kPreviousCheckpointName, [&](const fs::path& temporary) {
    fs::copy_file(path_ / kCheckpointName, temporary);
  });
  history_.discard_all();
}

void RunFolder::write_checkpoint(Checkpoint& checkpoint, const HistoryIndex& index) {
  checkpoint.job = job_.source;
  checkpoint.history = index;
  checkpoint.history.next_serial = history_.index().next_serial;
  if (!next_) next_.emplace(path_).keep_islands();
  next_->commit(checkpoint, rotates_);
  next_.reset();
  rotates_ = true;
  saved_[1] = std::exchange(saved_[0], checkpoint.history);
}

void RunFolder::write_job() const {
  const JobSource& source = job_.source;
  for (std::size_t i = 0; i < source.input_paths.size(); ++i) {
    fs::create_directories((path_ / source.input_paths[i]).parent_path());
    replace_with_text(path_ / source.input_paths[i], source.input_texts[i]);
  }
  replace_with_text(
      path_ / kJobName,
      "# The job as resolved. Resuming reads the checkpoint's copy, not this file.\n" +
          source.text);
}

void RunFolder::write_results(const Summary& summary) const {
  if (summary.best.empty()) return;
  const Problem& problem = *job_.problem;
  if (problem.objectives().size() == 1) {
    replace_with_text(path_ / kBestName, problem.write_design(summary.best.front().design));
  } else {
    replace_with_text(path_ / kFrontName, front_csv(problem, summary));
  }
}

void require_unused_folder(const fs::path& path) {
  const Origin origin{path.string()};
  std::error_code ignored;
  if (holds_checkpoint(path)) {
    throw InputError(origin,
                     "this folder holds a run; add --resume to continue it, or choose "
                     "another folder with --out");
  }
  if (fs::exists(path, ignored) && !fs::is_directory(path, ignored)) {
    throw InputError(origin, "this is a file; --out needs a folder");
  }
  for (const char* name : {kHistoryName, kSegmentsName, kJobName, kBestName, kFrontName,
                           kInputsName, kJournalName, kModelName}) {
    if (!fs::exists(path / name, ignored)) continue;
    throw InputError(origin, fmt::format("this folder has no checkpoint to resume, and a new run "
                                         "would overwrite its {}; choose another with --out",
                                         name));
  }
}

}  // namespace skerry
