#include "study/study_launch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <set>

#include "input/decode.hpp"
#include "input/text.hpp"
#include "job/review.hpp"
#include "storage/run_folder.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

const Setup* find_setup(const Study& study, const Setup& wanted) {
  const auto found = std::ranges::find(study.setups, wanted.folder, &Setup::folder);
  return found == study.setups.end() ? nullptr : &*found;
}

/// The first way in which `now` is more than `stored` with other stop rules or further seeds.
std::string study_difference(const Study& stored, const Study& now, const Registry& registry) {
  const std::set seeds(now.seeds.begin(), now.seeds.end());
  for (const std::int64_t seed : stored.seeds) {
    if (!seeds.contains(seed)) return fmt::format("seed {} is gone", seed);
  }
  for (const Setup& setup : now.setups) {
    if (find_setup(stored, setup) == nullptr) return setup.label() + " is new";
  }
  for (const Setup& setup : stored.setups) {
    const Setup* same = find_setup(now, setup);
    if (same == nullptr) return setup.label() + " is gone";
    if (setup.job.text == same->job.text && setup.job.input_texts == same->job.input_texts)
      continue;
    const std::string changed =
        difference(load_job(setup.job, registry), load_job(same->job, registry));
    if (!changed.empty()) return fmt::format("in {}, {}", setup.label(), changed);
  }
  return "";
}

void continue_study(Study& study, const Study& users, const std::string& job_path,
                    const fs::path& folder, const Registry& registry) {
  if (const std::string changed = study_difference(study, users, registry); !changed.empty()) {
    throw InputError({job_path},
                     fmt::format("this is not the study that {0} ran: {1}. Continue that study as "
                                 "it was with `{2} resume {0}`, or choose another --out",
                                 folder.string(), changed, program_invocation_short_name));
  }
  study.seeds = users.seeds;
  for (Setup& setup : study.setups) {
    const JobSource& wanted = find_setup(users, setup)->job;
    if (setup.job.text == wanted.text) continue;
    // The rest stays as it was resolved, in case this version has other defaults.
    JobDocument document = stored_document(setup.job);
    const JobDocument changed = stored_document(wanted);
    document.stop = changed.stop;
    document.checkpoint = changed.checkpoint;
    setup.job = load_job(document, registry, setup.job).source;
  }
}

void require_stop_rules(const Study& study, const Origin& origin) {
  for (const Setup& setup : study.setups) {
    if (stop_rule_of(setup.job).any()) continue;
    throw InputError(origin,
                     fmt::format("nothing would end the runs of {}; give --evaluations, or put "
                                 "evaluations or time under [stop]. --time only pauses a study",
                                 setup.label()));
  }
}

void change_stop_rules(Study& study, const std::vector<Override>& overrides,
                       const Registry& registry) {
  if (overrides.empty()) return;
  for (Setup& setup : study.setups) {
    JobDocument document = stored_document(setup.job);
    change_stop_rule(document, overrides);
    setup.job = load_job(document, registry, setup.job).source;
  }
  require_stop_rules(study, {overrides.back().flag});
}

void require_budgets(const StudyLaunch& launch) {
  for (const Member& member : launch.members) {
    const std::size_t made = member.summary.evaluations();
    if (member.is_finished() || made == 0) continue;
    if (stop_rule_of(launch.study.setups[member.setup].job).evaluations.value_or(made) >= made)
      continue;
    throw InputError({member.folder.string()},
                     fmt::format("the budget is each run's total, and this one has already made {}",
                                 counted(made, "evaluation")));
  }
}

void claim_new_folder(StudyLaunch& launch, bool resume) {
  const Origin origin{launch.folder.string()};
  if (holds_checkpoint(launch.folder)) {
    throw InputError(origin,
                     "this folder holds a single run, and the job is a study; choose "
                     "another folder with --out");
  }
  require_unused_folder(launch.folder);
  std::error_code error;
  // With --resume they are the runs of a lost study.h5, and each checks its job for itself.
  if (!resume && fs::exists(launch.folder / "runs", error)) {
    throw InputError(origin,
                     "a study would write into this folder's runs/; choose another with --out");
  }
  fs::create_directories(launch.folder, error);
  if (error) throw InputError(origin, "cannot make this folder: " + error.message());
}

/// For the record: resuming does not read it.
void keep_users_job(const JobRequest& request, const fs::path& folder) {
  std::string text = "# The study as it was last given. Resuming reads study.h5, not this file.\n";
  for (const Override& change : request.overrides) {
    text += fmt::format("# With {}\n", toml_text(change.flag));
  }
  const fs::path copy = folder / "study-as-given.toml";
  std::error_code ignored;
  if (fs::equivalent(request.path, copy, ignored)) return;
  replace_with_text(copy, text + "\n" + read_input_file(request.path, {request.path}).text);
}

}  // namespace

bool concerns_study(const LaunchRequest& request) {
  return holds_study(request.folder) || (request.job && is_study(*request.job));
}

StudyLaunch prepare_study(const LaunchRequest& request, const Registry& registry) {
  StudyLaunch launch;
  launch.folder = request.folder;
  const Origin origin{request.folder.string()};
  if (request.time) required_duration(*request.time, {"--time"});
  StudyPlan plan;
  if (request.job) {
    const JobDocument document = read_document(*request.job);
    if (!document.is_study()) {
      throw InputError(origin,
                       "this folder holds a study, and the job is none; choose another "
                       "folder with --out");
    }
    plan = plan_study(document, registry);
    require_stop_rules(plan.study, document.stop.origin);
    launch.warnings = plan.warnings;
    if (!holds_study(launch.folder)) claim_new_folder(launch, request.resume);
  }

  launch.lock = std::make_unique<FolderLock>(launch.folder);
  if (!holds_study(launch.folder)) {
    launch.study = plan.study;
  } else if (!request.job) {
    launch.study = load_study(launch.folder);
    change_stop_rules(launch.study, request.resume_overrides, registry);
  } else if (request.resume) {
    launch.study = load_study(launch.folder);
    continue_study(launch.study, plan.study, request.job->path, launch.folder, registry);
  } else {
    throw InputError(origin,
                     "this folder holds a study; add --resume to continue it, or choose "
                     "another folder with --out");
  }
  launch.members = read_members(launch.folder, launch.study);
  require_budgets(launch);
  if (launch.study.run_state == "finished" &&
      count_finished(launch.members) == launch.members.size()) {
    return launch;
  }

  launch.study.run_state = "running";
  launch.study.reason.clear();
  save_study(launch.folder, launch.study);
  save_setups(launch.folder, launch.study);
  if (request.job) keep_users_job(*request.job, launch.folder);
  return launch;
}

}  // namespace skerry
