#include "cli/saved_run.hpp"

#include <utility>

#include "cli/terminal.hpp"
#include "input/text.hpp"
#include "report/run_text.hpp"
#include "storage/files.hpp"

namespace skerry {
namespace {

Checkpoint read_run(const std::string& folder) {
  LoadedCheckpoint loaded = load_for_reading(folder);
  for (const std::string& warning : loaded.warnings) warn(warning);
  return std::move(loaded.checkpoint);
}

}  // namespace

Checkpoint read_present_run(const std::string& folder) {
  // The lock first: a run that ends between the two looks must not seem interrupted.
  const bool was_live = FolderLock::is_held(folder);
  Checkpoint run = read_run(folder);
  Summary& summary = run.summary;
  if (was_live || FolderLock::is_held(folder)) {
    summary.run_state = "running";
    summary.reason.clear();
  } else if (summary.run_state == "running") {
    summary.run_state = "interrupted";
  }
  return run;
}

Checkpoint read_run_with_member(const std::string& folder, std::size_t member) {
  Checkpoint run = read_run(folder);
  const Summary& summary = run.summary;
  if (summary.best.empty()) {
    throw InputError({folder}, "there is no design to export; best: " + best_text(summary));
  }
  if (member > summary.best.size()) {
    throw InputError({"--member"}, "the front has " + counted(summary.best.size(), "design"));
  }
  return run;
}

}  // namespace skerry
