#include "storage/run_folder.hpp"

#include <fmt/core.h>

#include <utility>

#include "storage/files.hpp"
#include "storage/names.hpp"
#include "storage/tables.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostRowBytes = std::size_t{8} << 20U;
/// A stopped run's history is made self-contained too, if that takes no more than a second or so.
constexpr std::size_t kLargestQuickCopy = std::size_t{256} << 20U;

}  // namespace

RunFolder::RunFolder(fs::path path, const Job& job, const LoadedCheckpoint& start)
    : path_(std::move(path)),
      job_(job),
      history_(path_, HistoryRows(*job.problem, job.run.history == "full", job.migration.adapt),
               job.source.text, start.checkpoint.history),
      saved_index_(start.checkpoint.history),
      rotates_(!start.is_previous) {
  // What could not be read now may yet be worth saving, and would be overwritten or deleted.
  for (const fs::path lost : start.lost_history) {
    fs::path aside = path_ / ("unread-" + lost.filename().string());
    while (fs::exists(aside)) aside.replace_filename("older-" + aside.filename().string());
    if (fs::exists(path_ / lost)) fs::rename(path_ / lost, aside);
  }
}

void RunFolder::spill_if_large() {
  if (history_.rows().bytes() > kMostRowBytes) history_.flush();
}

void RunFolder::save(Checkpoint& checkpoint, bool hurried) {
  history_.flush();
  if (!hurried) history_.merge();
  const HistoryIndex previous = saved_index_;
  write_checkpoint(checkpoint);
  if (!std::exchange(job_written_, true)) write_job();
  history_.write_view(checkpoint.summary);
  write_results(checkpoint.summary);
  history_.discard_others(previous);
}

void RunFolder::conclude(Checkpoint& checkpoint) {
  write_results(checkpoint.summary);
  if (checkpoint.summary.run_state != "finished" && history_.bytes_on_disk() > kLargestQuickCopy) {
    history_.write_view(checkpoint.summary);
    write_checkpoint(checkpoint);
    return;
  }
  history_.write_whole(checkpoint.summary);
  // Twice, so that the previous checkpoint needs no older segment either.
  write_checkpoint(checkpoint);
  write_checkpoint(checkpoint);
  history_.discard_all();
}

void RunFolder::write_checkpoint(Checkpoint& checkpoint) {
  checkpoint.job = job_.source;
  checkpoint.history = history_.index();
  save_checkpoint(path_, checkpoint, rotates_);
  rotates_ = true;
  saved_index_ = checkpoint.history;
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
  for (const char* name :
       {kHistoryName, kSegmentsName, kJobName, kBestName, kFrontName, kInputsName}) {
    if (!fs::exists(path / name, ignored)) continue;
    throw InputError(origin, fmt::format("this folder has no checkpoint to resume, and a new run "
                                         "would overwrite its {}; choose another with --out",
                                         name));
  }
}

}  // namespace skerry
