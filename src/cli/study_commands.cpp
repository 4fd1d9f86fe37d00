#include "cli/study_commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <iostream>

#include "archipelago/clock.hpp"
#include "cli/json.hpp"
#include "cli/terminal.hpp"
#include "input/text.hpp"
#include "report/sheet.hpp"
#include "skerry/duration.hpp"
#include "study/runner.hpp"

namespace skerry {
namespace {

std::vector<std::string> distinct(const Study& study, std::string Setup::*name) {
  std::vector<std::string> names;
  for (const Setup& setup : study.setups) {
    if (std::ranges::count(names, setup.*name) == 0) names.push_back(setup.*name);
  }
  return names;
}

std::string study_overview(const Study& study) {
  const std::vector<std::string> variants = distinct(study, &Setup::variant);
  const std::vector<std::string> cases = distinct(study, &Setup::case_name);
  const bool has_cases = !cases.front().empty();
  std::string text = fmt::format("Study    {}: {} x {}{}\nVariants {}\n",
                                 counted(study.setups.size() * study.seeds.size(), "run"),
                                 counted(variants.size(), "variant"),
                                 has_cases ? counted(cases.size(), "case") + " x " : "",
                                 counted(study.seeds.size(), "seed"), fmt::join(variants, ", "));
  return has_cases ? text + fmt::format("Cases    {}\n", fmt::join(cases, ", ")) : text;
}

std::string setups_text(const Study& study, const std::vector<Member>& members) {
  Sheet sheet{"", {"variant", "finished", "begun", "waiting", "evaluations"}};
  for (std::size_t index = 0; index < study.setups.size(); ++index) {
    std::size_t finished = 0;
    std::size_t waiting = 0;
    std::size_t evaluations = 0;
    for (std::size_t i = index; i < members.size(); i += study.setups.size()) {
      finished += members[i].is_finished() ? 1 : 0;
      waiting += members[i].run_state == "waiting" ? 1 : 0;
      evaluations += members[i].summary.evaluations();
    }
    const Setup& setup = study.setups[index];
    sheet.rows.push_back({setup.case_name + (setup.case_name.empty() ? "" : ": ") + setup.variant,
                          grouped(finished), grouped(study.seeds.size() - finished - waiting),
                          grouped(waiting), grouped(evaluations)});
  }
  return sheet.text();
}

class StudyDisplay final : public StudyMonitor {
 public:
  void started(const StudyLaunch& launch, std::size_t ranks) override {
    runs_ = launch.members.size();
    earlier_ = count_finished(launch.members);
    if (earlier_ == runs_)
      return say(fmt::format("The study in {} is already over.\n", launch.folder.string()));
    say(fmt::format("{}Launch   {} to do in {} on {}\n", study_overview(launch.study),
                    counted(runs_ - earlier_, "run"), launch.folder.string(),
                    counted(ranks, "rank")));
    for (const std::string& warning : launch.warnings) warn(warning);
    if (ranks > runs_ - earlier_) {
      warn(fmt::format("{} will idle: each run of a study uses one rank",
                       counted(ranks - (runs_ - earlier_), "rank")));
    }
  }

  void progressed(std::size_t ended, std::size_t failed) override {
    const double elapsed = clock_.seconds();
    if (elapsed < next_line_) return;
    // Ever rarer, so that a three-day log stays readable.
    next_line_ = elapsed + std::clamp(elapsed / 10, 5.0, 600.0);
    std::string line = fmt::format("{:>7}  {} of {} finished", format_duration(elapsed),
                                   grouped(earlier_ + ended - failed), counted(runs_, "run"));
    if (failed > 0) line += fmt::format(", {} failed", grouped(failed));
    if (ended > 0) {
      const auto to_do = static_cast<double>(runs_ - earlier_ - ended);
      line += fmt::format(", about {} left",
                          format_duration(elapsed * to_do / static_cast<double>(ended)));
    }
    say(line + "\n");
  }

  void ended(const StudyLaunch& launch) override {
    const std::string folder = shell_word(launch.folder.string());
    if (launch.study.run_state == "finished") {
      return say(fmt::format("Finished: {}.\nResults  skerry compare {}\n", counted(runs_, "run"),
                             folder));
    }
    say(fmt::format("{}, with {} of {} finished.\nGo on    {} resume {}\n",
                    launch.study.reason == "signal" ? "Stopped by a signal"
                                                    : "Stopped: this launch's time is spent",
                    grouped(count_finished(launch.members)), counted(runs_, "run"),
                    program_invocation_short_name, folder));
  }

  void warned(const std::string& warning) override { warn(warning); }

 private:
  Stopwatch clock_;
  std::size_t runs_ = 0;
  std::size_t earlier_ = 0;  ///< Finished before this launch.
  double next_line_ = 2;     ///< Seconds into it.
};

}  // namespace

void launch_study(const LaunchRequest& request, const Registry& registry) {
  StudyDisplay display;
  run_study(request, registry, display);
}

void show_study_status(const std::string& folder, bool as_json) {
  // The lock first: a launch that ends between the two looks must not seem interrupted.
  const bool was_live = FolderLock::is_held(folder);
  Study study = load_study(folder);
  const std::vector<Member> members = read_members(folder, study);
  const std::size_t finished = count_finished(members);
  if (was_live || FolderLock::is_held(folder)) {
    study.run_state = "running";
  } else if (finished == members.size()) {
    study.run_state = "finished";
  } else if (study.run_state != "stopped") {
    study.run_state = "interrupted";
  }
  if (study.run_state != "stopped") study.reason.clear();
  if (as_json) {
    std::cout << study_status_json(study, members);
    return;
  }
  for (const Member& member : members) {
    if (member.run_state == "damaged")
      warn(member.folder.string() + " is damaged; remove it to run it anew");
  }
  std::cout << fmt::format("State    {}{}\nRuns     {} of {} finished\n{}", study.run_state,
                           study.reason.empty() ? "" : " (" + study.reason + ")", grouped(finished),
                           grouped(members.size()), setups_text(study, members));
}

void check_study(const JobRequest& request, const Registry& registry) {
  const StudyPlan plan = plan_study(read_document(request), registry);
  for (const std::string& warning : plan.warnings) warn(warning);
  const auto has_end = [](const Setup& setup) { return stop_rule_of(setup.job).any(); };
  if (!std::ranges::all_of(plan.study.setups, has_end)) {
    warn("some runs have no [stop] rule, so `run` needs --evaluations");
  }
  std::cout << fmt::format("{} is valid.\n{}", request.path, study_overview(plan.study));
}

void refuse_study(const std::string& folder) {
  if (!holds_study(folder)) return;
  const Study study = load_study(folder);
  const std::filesystem::path setup = std::filesystem::path(folder) / study.setups.front().folder;
  throw InputError(
      {folder},
      fmt::format("this is a study; use `skerry compare`, or name one of its runs, such as {}",
                  member_folder(setup, study.seeds.front()).string()));
}

}  // namespace skerry
