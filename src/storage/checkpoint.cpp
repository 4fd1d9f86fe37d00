#include "storage/checkpoint.hpp"

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <stdexcept>
#include <utility>

#include "storage/files.hpp"
#include "storage/format.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

/// The part of a checkpoint that `status` and `export` read.
struct Readable {
  Checkpoint& checkpoint;

  void state(Archive& archive) {
    archive.field("job", checkpoint.job);
    archive.field("summary", checkpoint.summary);
  }
};

std::string island_group(std::size_t index) { return fmt::format("islands/{}", index); }

using Reader = std::function<void(const h5::File&, Checkpoint&)>;

LoadedCheckpoint load_newest(const fs::path& folder, const Reader& read) {
  if (!holds_checkpoint(folder)) {
    throw InputError({folder.string()},
                     fmt::format("{}; name the folder that `skerry run --out` made",
                                 fs::is_directory(folder) ? "this folder holds no checkpoint.h5"
                                                          : "there is no such folder"));
  }
  std::vector<std::string> faults;
  for (const std::string name : {kCheckpointName, kPreviousCheckpointName}) {
    try {
      LoadedCheckpoint loaded;
      read(open_run_file(folder / name), loaded.checkpoint);
      loaded.is_previous = !faults.empty();
      if (loaded.is_previous) {
        loaded.warnings.push_back(
            fmt::format("{}: {}; using {}", folder.string(), faults[0], name));
      }
      return loaded;
    } catch (const InputError&) {
      throw;
    } catch (const std::runtime_error& error) {
      faults.push_back(fs::exists(folder / name)
                           ? fmt::format("{} is damaged ({})", name, error.what())
                           : name + " is missing");
    }
  }
  throw InputError({folder.string()},
                   fmt::format("{}; restore one from a backup, or start a run in another folder",
                               fmt::join(faults, ", and ")));
}

void read_all(const h5::File& file, Checkpoint& checkpoint) {
  Archive::restore(checkpoint, file.read_state("/", "islands/"));
}

/// Takes the segments that are not whole out of the index, and returns their paths.
std::vector<std::string> drop_lost_segments(const fs::path& folder, HistoryIndex& index) {
  std::vector<std::string> lost;
  std::erase_if(index.segments, [&](const Segment& segment) {
    if (index.is_whole(folder, segment)) return false;
    lost.push_back(fs::exists(folder / kSegmentsName) ? segment.path() : kHistoryName);
    return true;
  });
  return lost;
}

}  // namespace

void Checkpoint::state(Archive& archive) {
  Readable{*this}.state(archive);
  archive.field("history", history);
  archive.field("ledger", ledger);
  archive.field("pending", pending);
  archive.field("evaluations_made", evaluations_made);
}

CheckpointWriter::CheckpointWriter(fs::path folder)
    : folder_(std::move(folder)), file_(folder_ / kCheckpointName, h5::File::Format::v1_10) {}

void CheckpointWriter::add_island(std::size_t index, const State& state) {
  file_.write([&](h5::File& file) { file.add_state(state, island_group(index) + "/"); });
  ++islands_;
}

void CheckpointWriter::keep_islands() {
  file_.write([&](h5::File& file) {
    file.copy_group(open_run_file(folder_ / kCheckpointName), "islands");
  });
}

void CheckpointWriter::commit(Checkpoint& checkpoint, bool rotate) {
  State rest = Archive::save(checkpoint);
  if (islands_ > 0) rest["islands/count"] = std::vector{islands_};
  file_.write([&](h5::File& file) { file.add_state(rest); });
  const fs::path path = folder_ / kCheckpointName;
  if (rotate && fs::exists(path)) replace_with_link(folder_ / kPreviousCheckpointName, path);
  file_.commit();
}

SavedIslands::SavedIslands(const fs::path& folder, const LoadedCheckpoint& loaded)
    : file_(open_run_file(folder /
                          (loaded.is_previous ? kPreviousCheckpointName : kCheckpointName))) {}

State SavedIslands::read(std::size_t index) const {
  const std::string group = island_group(index);
  State state;
  for (auto& [name, field] : file_.read_state(group)) {
    state.emplace(name.substr(group.size() + 1), std::move(field));
  }
  return state;
}

bool holds_checkpoint(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / kCheckpointName, ignored) ||
         fs::exists(folder / kPreviousCheckpointName, ignored);
}

LoadedCheckpoint load_for_resuming(const fs::path& folder) {
  LoadedCheckpoint newest = load_newest(folder, read_all);
  const std::vector<std::string> lost = drop_lost_segments(folder, newest.checkpoint.history);
  if (lost.empty()) return newest;
  const std::string loss = fmt::format("{}: history is missing or damaged in {}", folder.string(),
                                       fmt::join(lost, ", "));
  try {
    // Going back one checkpoint writes the lost rows again.
    LoadedCheckpoint previous{{}, true, {loss + "; using " + kPreviousCheckpointName}};
    read_all(open_run_file(folder / kPreviousCheckpointName), previous.checkpoint);
    if (drop_lost_segments(folder, previous.checkpoint.history).empty()) return previous;
  } catch (const std::runtime_error&) {
    // The newest checkpoint, with a gap in its history, is then all that there is.
  }
  newest.lost_history = lost;
  newest.warnings.push_back(loss + "; the search goes on exactly, but history.h5 lacks those rows");
  return newest;
}

LoadedCheckpoint load_for_reading(const fs::path& folder) {
  return load_newest(folder, [](const h5::File& file, Checkpoint& checkpoint) {
    State state = file.read_state("job");
    state.merge(file.read_state("summary"));
    Readable readable{checkpoint};
    Archive::restore(readable, state);
  });
}

}  // namespace skerry
