#include "statistics/samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "input/text.hpp"
#include "job/job.hpp"
#include "statistics/front_quality.hpp"
#include "storage/checkpoint.hpp"
#include "study/study.hpp"

namespace skerry {
namespace {

/// "de", or "2 de + gwo".
std::string algorithms_of(const Job& job) {
  std::map<std::string, std::size_t> counts;
  for (const IslandSpec& island : job.islands) ++counts[island.algorithm.name];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [name, count] : counts)
    parts.push_back(count == 1 ? name : fmt::format("{} {}", count, name));
  return fmt::format("{}", fmt::join(parts, " + "));
}

/// Samples of one name get the keys in which they differ: "de (population 20)".
void tell_apart(std::vector<Sample>& samples) {
  constexpr std::size_t kMostKeys = 3;
  std::vector<std::string> names;
  for (const Sample& sample : samples) {
    std::vector<std::string> marks;
    for (const Sample& other : samples) {
      if (other.name != sample.name) continue;
      for (const std::string& key : differing_keys(sample.traits, other.traits)) {
        const std::string mark =
            key.substr(key.find_last_of(" .") + 1) + " " + value_of(sample.traits, key);
        if (marks.size() < kMostKeys && std::ranges::count(marks, mark) == 0) marks.push_back(mark);
      }
    }
    std::ranges::sort(marks);
    std::string name =
        marks.empty() ? sample.name : fmt::format("{} ({})", sample.name, fmt::join(marks, ", "));
    while (std::ranges::count(names, name) > 0) name += '\'';
    names.push_back(name);
  }
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i].name = names[i];
}

Outcome outcome_of(const Member& member, const std::vector<Objective>& objectives) {
  const Summary& summary = member.summary;
  Outcome outcome{member.folder, member.seed, summary.evaluations(), {}};
  for (const Result& result : summary.best) {
    outcome.front.push_back(as_costs(result.report.objectives, objectives));
  }
  if (summary.best.empty()) {
    const bool has_closest = !summary.closest.empty() && summary.closest[0].report.violation > 0;
    outcome.violation = has_closest ? summary.closest[0].report.violation : HUGE_VAL;
  }
  return outcome;
}

class Gatherer {
 public:
  Gatherer(bool with_unfinished, const Registry& registry)
      : with_unfinished_(with_unfinished), registry_(registry) {}

  void add_study(const std::string& folder) {
    const Study study = load_study(folder);
    const std::vector<Member> members = read_members(folder, study);
    std::map<std::string, std::size_t> cases;
    for (std::size_t index = 0; index < study.setups.size(); ++index) {
      const Setup& setup = study.setups[index];
      const Job job = load_job(setup.job, registry_);
      // A variant may change the problem: the study has said that it belongs to this case.
      if (!cases.contains(setup.case_name))
        cases[setup.case_name] = contest_for(job, setup.case_name, folder);
      Contest& contest = found_.contests[cases[setup.case_name]];
      const auto same = [](const Objective& a, const Objective& b) {
        return a.name == b.name && a.sense == b.sense && a.unit == b.unit;
      };
      if (!std::ranges::equal(job.problem->objectives(), contest.objectives, same)) {
        throw InputError({folder}, setup.label() +
                                       " has other objectives than the first, so they "
                                       "cannot be compared; objectives belong in a [[case]] table");
      }
      Sample& sample = sample_for(contest, {setup.variant, true, traits_of(job)});
      for (std::size_t i = index; i < members.size(); i += study.setups.size()) {
        add(members[i], members[i].is_finished(), sample, contest);
      }
    }
    most_cases_ = std::max(most_cases_, cases.size());
  }

  void add_run(const std::string& folder) {
    LoadedCheckpoint loaded = load_for_reading(folder);
    found_.notes.insert(found_.notes.end(), loaded.warnings.begin(), loaded.warnings.end());
    const Job job = load_job(loaded.checkpoint.job, registry_);
    const Summary& summary = loaded.checkpoint.summary;
    const Member run{0, static_cast<std::int64_t>(job.run.seed), folder, summary.run_state,
                     summary};
    Contest& contest = found_.contests[contest_for(job, "", folder)];
    // A job with no stop rule is only ever stopped.
    const bool has_ended = run.is_finished() || (!job.stop.any() && summary.confirmed);
    add(run, has_ended, sample_for(contest, {algorithms_of(job), false, traits_of(job)}), contest);
  }

  Gathering finish(const Origin& origin) {
    if (counted_ == 0) {
      throw InputError(origin, with_unfinished_
                                   ? "no run has made an evaluation yet"
                                   : "no run has finished; resume, or add --unfinished "
                                     "to compare the runs as they stand");
    }
    std::set<std::string> names;
    for (Contest& contest : found_.contests) {
      tell_apart(contest.samples);
      if (found_.contests.size() > 1 && contest.name.empty())
        contest.name = fmt::format("problem {}", names.size() + 1);
      while (!names.insert(contest.name).second) contest.name += '\'';
    }
    if (found_.contests.size() > most_cases_) require_blocks();
    add_notes();
    return std::move(found_);
  }

 private:
  struct Source {
    Traits problem;
    std::string folder;
  };

  std::size_t contest_for(const Job& job, const std::string& name, const std::string& folder) {
    Traits problem = part_of(traits_of(job), kProblemPrefix);
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      std::string& known = found_.contests[i].name;
      if (sources_[i].problem != problem || (known != name && !known.empty() && !name.empty()))
        continue;
      if (known.empty()) known = name;
      return i;
    }
    sources_.push_back({std::move(problem), folder});
    found_.contests.push_back({name, job.problem->summary(), job.problem->objectives()});
    return sources_.size() - 1;
  }

  static Sample& sample_for(Contest& contest, Sample wanted) {
    for (Sample& known : contest.samples) {
      if (known.traits != wanted.traits) continue;
      if (known.is_named && wanted.is_named && known.name != wanted.name) continue;
      if (wanted.is_named) {
        known.name = wanted.name;
        known.is_named = true;
      }
      return known;
    }
    return contest.samples.emplace_back(std::move(wanted));
  }

  void add(const Member& run, bool has_ended, Sample& sample, const Contest& contest) {
    if (run.run_state == "damaged") found_.notes.push_back(run.folder.string() + " is damaged.");
    if (!has_ended && (!with_unfinished_ || run.summary.evaluations() == 0)) {
      ++sample.unfinished;
      ++left_out_;
    } else if (std::ranges::count(sample.runs, run.seed, &Outcome::seed) > 0) {
      ++repeated_;
    } else {
      sample.runs.push_back(outcome_of(run, contest.objectives));
      ++counted_;
      if (!has_ended) ++taken_early_;
    }
  }

  void require_blocks() const {
    const auto variants_of = [](const Contest& contest) {
      const std::vector<std::string> names = contest.variants();
      return std::set(names.begin(), names.end());
    };
    const std::set<std::string> first = variants_of(found_.contests[0]);
    for (std::size_t i = 1; i < sources_.size(); ++i) {
      const std::set<std::string> these = variants_of(found_.contests[i]);
      if (these == first && first.size() > 1) continue;
      const std::set<std::string> keys = differing_keys(sources_[0].problem, sources_[i].problem);
      const std::string key =
          keys.contains("problem.type") || keys.empty() ? "problem.type" : *keys.begin();
      throw InputError(
          {sources_[i].folder},
          fmt::format(
              "this is another problem than that of {}: {}. Problems are compared only as "
              "blocks of a Friedman test, which needs the same two or more variants on each; "
              "this has {}, and that has {}",
              sources_[0].folder,
              keys.empty() ? "its case has another name"
                           : fmt::format("{} is {} here and {} there", key,
                                         value_of(sources_[i].problem, key),
                                         value_of(sources_[0].problem, key)),
              fmt::join(these, ", "), fmt::join(first, ", ")));
    }
  }

  [[nodiscard]] bool variants_differ_in(std::string_view prefix) const {
    return std::ranges::any_of(found_.contests, [&](const Contest& contest) {
      return std::ranges::any_of(contest.samples, [&](const Sample& sample) {
        return part_of(sample.traits, prefix) != part_of(contest.samples[0].traits, prefix);
      });
    });
  }

  void add_notes() {
    const auto note = [&](std::size_t runs, std::string_view what) {
      if (runs > 0) found_.notes.push_back(fmt::format("{}: {}.", what, counted(runs, "run")));
    };
    note(left_out_, "Unfinished, and left out");
    note(taken_early_, "Unfinished, and taken as they stand, perhaps unconfirmed");
    note(repeated_, "Left out for repeating another's job and seed");
    if (variants_differ_in("stop."))
      found_.notes.emplace_back("The variants have different stop rules.");
    if (variants_differ_in(kProblemPrefix))
      found_.notes.emplace_back("The variants differ in the problem's own keys.");
  }

  bool with_unfinished_;
  const Registry& registry_;
  Gathering found_;
  std::vector<Source> sources_;  ///< Of each contest's first run.
  std::size_t most_cases_ = 1;   ///< In one study.
  std::size_t counted_ = 0;
  std::size_t left_out_ = 0;
  std::size_t taken_early_ = 0;
  std::size_t repeated_ = 0;
};

}  // namespace

std::vector<std::string> Contest::variants() const {
  std::vector<std::string> names(samples.size());
  std::ranges::transform(samples, names.begin(), &Sample::name);
  return names;
}

Gathering gather_runs(const std::vector<std::string>& folders, bool with_unfinished,
                      const Registry& registry) {
  Gatherer gatherer(with_unfinished, registry);
  for (const std::string& folder : folders) {
    holds_study(folder) ? gatherer.add_study(folder) : gatherer.add_run(folder);
  }
  return gatherer.finish({folders.front()});
}

}  // namespace skerry
