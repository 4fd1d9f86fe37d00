#include "study/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "job/job.hpp"
#include "storage/checkpoint.hpp"
#include "storage/files.hpp"
#include "storage/format.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

constexpr const char* kStudyName = "study.h5";

void write_text(const fs::path& path, const std::string& text) {
  fs::create_directories(path.parent_path());
  replace_with_text(path, text);
}

}  // namespace

std::string Setup::label() const {
  return fmt::format("variant '{}'{}", variant,
                     case_name.empty() ? "" : " of case '" + case_name + "'");
}

void Setup::columns(Archive& archive, std::vector<Setup>& setups) {
  archive.column("case", setups, &Setup::case_name);
  archive.column("variant", setups, &Setup::variant);
  archive.column("folder", setups, &Setup::folder);
  archive.column("job", setups, &Setup::job);
}

void Study::state(Archive& archive) {
  archive.field("seeds", seeds);
  archive.field("setups", setups);
  archive.field("state", run_state);
  archive.field("reason", reason);
}

StopSettings stop_rule_of(const JobSource& job) {
  const JobTable stop = stored_document(job).stop;
  Options options("[stop]", stop.origin, stop.keys, {});
  return read_settings<StopSettings>(options);
}

bool holds_study(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / kStudyName, ignored);
}

Study load_study(const fs::path& folder) {
  try {
    Study study;
    Archive::restore(study, open_run_file(folder / kStudyName).read_state("/"));
    return study;
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw InputError({(folder / kStudyName).string()},
                     fmt::format("this file is damaged ({}); remove it and run the study's job "
                                 "again with --resume, which keeps the runs",
                                 error.what()));
  }
}

void save_study(const fs::path& folder, Study& study) {
  write_run_file(folder / kStudyName, h5::File::Format::v1_10,
                 [&](h5::File& file) { file.add_state(Archive::save(study)); });
}

void save_setups(const fs::path& folder, const Study& study) {
  for (const Setup& setup : study.setups) {
    const JobSource& job = setup.job;
    for (std::size_t i = 0; i < job.input_paths.size(); ++i) {
      write_text(folder / setup.folder / job.input_paths[i], job.input_texts[i]);
    }
    write_text(
        folder / setup.folder / kJobName,
        "# Each run here is this job with its own seed. Every launch writes it anew.\n" + job.text);
  }
}

fs::path member_folder(const fs::path& setup_folder, std::int64_t seed) {
  return setup_folder / fmt::format("seed-{}", seed);
}

void read_member(Member& member, const Study& study) {
  if (!holds_checkpoint(member.folder)) return;
  // The lock first: a run that ends between the two looks must not seem interrupted.
  const bool was_live = FolderLock::is_held(member.folder);
  try {
    Checkpoint run = load_for_reading(member.folder).checkpoint;
    member.summary = std::move(run.summary);
    member.run_state = member.summary.run_state;
    if (member.is_finished() &&
        stop_rule_of(run.job) != stop_rule_of(study.setups[member.setup].job)) {
      member.run_state = "stopped";
    }
  } catch (const InputError&) {
    member.run_state = "damaged";
  }
  if (member.run_state == "running" && !was_live) member.run_state = "interrupted";
}

std::vector<Member> read_members(const fs::path& folder, const Study& study) {
  std::vector<Member> members;
  for (const std::int64_t seed : study.seeds) {
    for (std::size_t setup = 0; setup < study.setups.size(); ++setup) {
      members.push_back({setup, seed, member_folder(folder / study.setups[setup].folder, seed)});
      read_member(members.back(), study);
    }
  }
  return members;
}

std::size_t count_finished(const std::vector<Member>& members) {
  return static_cast<std::size_t>(std::ranges::count_if(members, &Member::is_finished));
}

}  // namespace skerry
