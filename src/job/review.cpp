#include "job/review.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "input/decode.hpp"
#include "input/text.hpp"
#include "job/inputs.hpp"
#include "skerry/duration.hpp"

namespace skerry {
namespace {

/// With more, rank 0 has enough to do without an island.
constexpr std::size_t kManyRanks = 32;

std::string setting(const Job& job, const std::string& key) {
  const auto found = job.identity.find(key);
  return found == job.identity.end() ? "not set" : found->second;
}

/// The first line of a request has the keys above the job's tables.
std::string without_count(std::string request) {
  const std::size_t start = (" " + request).find(" islands=");
  if (start < request.find('\n')) request.erase(start, request.find(' ', start) + 1 - start);
  return request;
}

bool leaves_count_open(const Job& job) {
  return !job.lists_islands() && without_count(job.source.request) == job.source.request;
}

/// Whether the key is the island count, or belongs to an island beyond the first `shared`.
bool follows_from_count(const std::string& key, std::size_t shared) {
  constexpr std::string_view kPrefix = "island ";
  return key == "islands" ||
         (key.starts_with(kPrefix) && std::stoul(key.substr(kPrefix.size())) >= shared);
}

/// For a job with default islands, whose request ends with its [migration] table.
bool gives_migration_key(const Job& job, const std::string& key) {
  const std::string& request = job.source.request;
  const std::string given = " " + request.substr(request.rfind('\n', request.size() - 2) + 1);
  return given.find(" " + key + "=") != std::string::npos;
}

/// Whether the key is one of the default islands' or of their migration, which both jobs leave to
/// the program alike. Another release may choose otherwise for the same job.
bool is_left_open(const Job& a, const Job& b, const std::string& key) {
  if (a.lists_islands() || b.lists_islands()) return false;
  if (key == "islands") return leaves_count_open(a) && leaves_count_open(b);
  constexpr std::string_view kPrefix = "migration.";
  if (!key.starts_with(kPrefix)) return key.starts_with("island ");
  const std::string name = key.substr(kPrefix.size());
  // The defaults of these two depend on whether another key is given.
  const std::string leader = name == "neighbours"       ? "topology"
                             : name == "first_interval" ? "interval"
                                                        : name;
  return !gives_migration_key(a, name) && !gives_migration_key(b, name) &&
         gives_migration_key(a, leader) == gives_migration_key(b, leader);
}

std::string migration_warning(const Job& job) {
  if (job.migration.topology == "none") return "";
  if (job.islands.size() == 1 && leaves_count_open(job)) {
    return "the run began with so small a budget that it has one island; for a long run, add more "
           "with --set islands=N";
  }
  if (job.islands.size() == 1) return "nothing can migrate: there is only one island";
  if (job.migration.elites == 0) return "nothing can migrate: migration.elites is 0";
  const MigrationSettings& migration = job.migration;
  if (migration.neighbours > 1 && migration.topology != "ring" && migration.topology != "random")
    return fmt::format("migration.neighbours has no effect on a {} topology", migration.topology);
  // The first migrants arrive at the end of the second epoch.
  const std::size_t before_use =
      (migration.interval_in(0) + migration.interval_in(1)) * job.islands.size();
  if (!job.stop.evaluations || *job.stop.evaluations > before_use) return "";
  return fmt::format(
      "the run may end before anything can migrate, which takes up to {}; lower "
      "migration.{} from {}",
      counted(before_use, "evaluation"),
      migration.interval_in(0) < *migration.interval ? "first_interval" : "interval",
      migration.interval_in(0));
}

std::string pace_warning(const Job& job, std::size_t ranks) {
  const double least = kRecordSeconds * static_cast<double>(std::min(ranks, job.islands.size()));
  const double price = job.problem->prices().evaluation;
  if (ranks <= kManyRanks || static_cast<double>(*job.migration.interval) * price >= least)
    return "";
  return fmt::format(
      "epochs are too short for rank 0 to keep up with so many islands; start the run "
      "with a migration.interval of {} or more",
      static_cast<std::size_t>(2 * least / price) + 1);
}

}  // namespace

std::string difference(const Job& stored, const Job& now, Count count) {
  const bool is_free = count == Count::free;
  // The same request is the same job, even if this version's defaults are others.
  const auto request_in = [&](const Job& job) {
    return is_free ? without_count(job.source.request) : job.source.request;
  };
  const std::size_t shared = std::min(stored.islands.size(), now.islands.size());
  if (request_in(stored) != request_in(now)) {
    std::vector<std::string> keys{"problem.type", "islands"};
    // From the end, so that a problem's key is named before an island default that follows from it.
    for (const Job* job : {&stored, &now}) {
      std::transform(job->identity.rbegin(), job->identity.rend(), std::back_inserter(keys),
                     [](const auto& entry) { return entry.first; });
    }
    std::stable_partition(keys.begin(), keys.end(),
                          [](const std::string& key) { return key.starts_with("problem."); });
    for (const std::string& key : keys) {
      if (setting(stored, key) == setting(now, key)) continue;
      if (is_free && follows_from_count(key, shared)) continue;
      if (is_left_open(stored, now, key)) continue;
      return fmt::format("{} was {} and is now {}", key, setting(stored, key), setting(now, key));
    }
  }
  for (std::size_t i = 0; i < stored.source.input_texts.size(); ++i) {
    const auto text_of = [&](const Job& job) {
      return decode_input("", job.source.input_texts[i]).text;
    };
    if (i < now.source.input_texts.size()) {
      if (stored.source.input_texts[i] == now.source.input_texts[i]) continue;
      if (!is_attachment(stored.source.input_paths[i]) && text_of(stored) == text_of(now)) continue;
    }
    return fmt::format("the file kept as {} now holds something else",
                       stored.source.input_paths[i]);
  }
  return "";
}

std::string growth_advice(const Job& job, std::size_t ranks, const std::string& resume) {
  const std::size_t useful = ranks > kManyRanks ? ranks - 1 : ranks;
  if (ranks <= job.islands.size() + 1) return "";
  return fmt::format("`{} --set islands={}` {}", resume, useful,
                     is_worth_sharing(*job.problem)
                         ? "would give the spare ranks islands; now they only share out batches"
                         : "would give the waiting ranks islands of their own");
}

std::vector<std::string> warnings(const Job& job, std::size_t ranks) {
  std::vector<std::string> found = job.problem->warnings();
  const std::size_t islands = job.islands.size();
  if (ranks > islands + 1 && !is_worth_sharing(*job.problem)) {
    found.push_back(
        fmt::format("{} will idle: the run has {}, and its evaluations are too quick to share out",
                    counted(ranks - islands - 1, "rank"), counted(islands, "island")));
  } else if (ranks < islands && islands % ranks != 0) {
    const std::size_t slots = (islands + ranks - 1) / ranks * ranks;
    found.push_back(
        fmt::format("{} islands do not divide among {} ranks, which will idle {} % of "
                    "their time",
                    islands, ranks, 100 * (slots - islands) / slots));
  }
  for (const std::string& warning : {pace_warning(job, ranks), migration_warning(job)}) {
    if (!warning.empty()) found.push_back(warning);
  }
  const auto covers_front = [](const IslandSpec& spec) { return spec.algorithm.multi_objective; };
  if (job.problem->objectives().size() > 1 &&
      std::none_of(job.islands.begin(), job.islands.end(), covers_front)) {
    found.push_back(fmt::format("every island pursues '{}' alone; add nsga-ii or ibea for a front",
                                job.problem->objectives().front().name));
  }
  return found;
}

std::string overview(const Job& job) {
  std::vector<std::string> goals;
  for (const Objective& objective : job.problem->objectives()) {
    goals.push_back((objective.sense == Sense::maximise ? "maximise " : "minimise ") +
                    objective.name);
  }
  std::map<std::string, std::size_t> counts;
  for (const IslandSpec& island : job.islands) ++counts[island.algorithm.name];
  std::vector<std::string> mix;
  mix.reserve(counts.size());
  for (const auto& [name, count] : counts) mix.push_back(fmt::format("{} {}", count, name));
  std::vector<std::string> rules;
  if (job.stop.evaluations) rules.push_back(counted(*job.stop.evaluations, "evaluation"));
  if (job.stop.seconds) rules.push_back(format_duration(*job.stop.seconds) + " in all");
  if (job.stop.target) rules.push_back(fmt::format("a best of {}", *job.stop.target));
  if (rules.empty()) rules.emplace_back("no rule");
  return fmt::format(
      "Problem  {}\nGoal     {}\nIslands  {}; {} topology{}; seed {}\n{}Stop     {}\n",
      job.problem->summary(), fmt::join(goals, ", "), fmt::join(mix, ", "), job.migration.topology,
      job.migration.is_asynchronous() ? ", asynchronous and so not repeatable" : "", job.run.seed,
      job.initial.empty() ? "" : "Start    from " + counted(job.initial.size(), "design") + "\n",
      fmt::join(rules, ", or "));
}

}  // namespace skerry
