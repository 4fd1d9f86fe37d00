#include "study/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <map>
#include <numeric>
#include <set>

#include "input/text.hpp"
#include "job/job.hpp"
#include "job/review.hpp"

namespace skerry {
namespace {

constexpr std::size_t kMostRuns = 100'000;
constexpr std::size_t kLongestName = 100;  // Bytes.
constexpr const char* kOwnIslands = "default";

/// A case or a variant.
struct Change {
  std::string name;
  JobTable table;  ///< Its keys are whole paths, such as problem.buoys.
};

std::string folder_name(const std::string& name) {
  std::string folder = name;
  for (char& letter : folder) {
    const auto byte = static_cast<unsigned char>(letter);
    if (std::isalnum(byte) == 0 && byte < 0x80 && letter != '-' && letter != '.') letter = '_';
  }
  if (folder.front() == '.' || folder.front() == '-') folder.front() = '_';
  return folder;
}

bool is_top_key(const std::string& key) {
  Options options;
  RunSettings().declare(options);
  return std::ranges::count(options.declared(), key, &Options::Declared::key) > 0;
}

std::string name_of(const JobTable& table, const std::string& kind) {
  Options options(kind, table.origin, table.keys, {});
  std::string name;
  const char* key = !options.given("name") && options.given("algorithm") ? "algorithm" : "name";
  options.text(key, name, {"It labels the results and names their folder."});
  options.require(key);
  const auto is_control = [](unsigned char byte) { return std::iscntrl(byte) != 0; };
  if (name.size() > kLongestName || std::ranges::any_of(name, is_control)) {
    options.fail(key, fmt::format("a name is one line of at most {} bytes", kLongestName));
  }
  return name;
}

/// A key with no table before it belongs to the top of the job, or else to `home`.
Change change_of(const JobTable& table, const std::string& kind, const std::string& home) {
  Change change{name_of(table, kind), {table.origin, {}}};
  for (const auto& [key, given] : table.keys) {
    if (key == "name") continue;
    if (key == "seed" || key.starts_with("study.")) {
      throw InputError(given.origin, fmt::format("'{}' is the same for the whole study, so it "
                                                 "cannot go in a {} table",
                                                 key, kind));
    }
    const bool is_bare = key.find('.') == std::string::npos && !is_top_key(key);
    const std::string path = is_bare ? home + key : key;
    if (path.starts_with("island.") && !home.starts_with("island.")) {
      throw InputError(given.origin, "an island's keys belong in a [[variant]] table");
    }
    if (!change.table.keys.emplace(path, given).second) {
      throw InputError(given.origin, fmt::format("'{}' is given twice; keep one", path));
    }
  }
  const auto algorithm = change.table.keys.find("island.0.algorithm");
  if (algorithm != change.table.keys.end() &&
      algorithm->second.value == Value(std::string(kOwnIslands))) {
    change.table.keys.erase(algorithm);
  }
  return change;
}

std::size_t own_islands(const Change& change) {
  std::size_t count = 0;
  while (change.table.keys.contains(fmt::format("island.{}.algorithm", count))) ++count;
  return count;
}

void require_distinct(const std::vector<Change>& changes) {
  std::map<std::string, std::string> names;
  for (const Change& change : changes) {
    const auto [first, is_new] = names.emplace(lower_case(folder_name(change.name)), change.name);
    if (is_new) continue;
    throw InputError(change.table.origin,
                     fmt::format("'{}' would share a folder with '{}'; give it another name, with "
                                 "name = \"...\"",
                                 change.name, first->second));
  }
}

/// The words of `key`, each of which must be one of `known`.
std::vector<std::string> chosen(Options options, const std::string& key,
                                const std::vector<std::string>& known) {
  if (options.given(key) && known.empty()) {
    options.fail(key, fmt::format("'{0}' picks among the job's {0}, and it has none", key));
  }
  std::vector<std::string> words;
  options.choices(key, words, known, {});
  return words;
}

void keep_chosen(std::vector<Change>& changes, const Options& options, const std::string& key) {
  require_distinct(changes);
  std::vector<std::string> names(changes.size());
  std::ranges::transform(changes, names.begin(), &Change::name);
  const std::vector<std::string> kept = chosen(options, key, names);
  if (kept.empty()) return;
  std::erase_if(changes,
                [&](const Change& one) { return std::ranges::count(kept, one.name) == 0; });
}

std::vector<Change> variants_of(const JobDocument& document, const Options& options,
                                const Registry& registry) {
  std::vector<std::string> known{kOwnIslands};
  for (const AlgorithmEntry& entry : registry.algorithms) known.push_back(entry.info.name);
  std::vector<JobTable> tables;
  for (const std::string& algorithm : chosen(options, "algorithms", known)) {
    const Origin& origin = document.study->keys.at("algorithms").origin;
    tables.push_back({origin, {{"algorithm", {algorithm, origin}}}});
  }
  tables.insert(tables.end(), document.variants.begin(), document.variants.end());

  std::vector<Change> variants;
  variants.reserve(tables.size());
  for (const JobTable& table : tables)
    variants.push_back(change_of(table, "[[variant]]", "island.0."));
  if (variants.empty()) variants.push_back({kOwnIslands, {document.top.origin, {}}});
  const auto has_own = [](const Change& variant) { return own_islands(variant) > 0; };
  if (!document.islands.empty() && std::ranges::all_of(variants, has_own)) {
    throw InputError(document.islands.front().origin,
                     "every variant names its own algorithm, so nothing would run this table; "
                     "move its keys to a [[variant]], or add \"default\" to study.algorithms");
  }
  keep_chosen(variants, options, "variants");
  return variants;
}

std::vector<Change> cases_of(const JobDocument& document, const Options& options) {
  std::vector<Change> cases;
  cases.reserve(document.cases.size());
  for (const JobTable& table : document.cases)
    cases.push_back(change_of(table, "[[case]]", "problem."));
  keep_chosen(cases, options, "cases");
  if (cases.empty()) cases.emplace_back();
  return cases;
}

void apply(const Change& change, JobDocument& document) {
  if (const std::size_t count = own_islands(change); count > 0) {
    document.islands.assign(count, {change.table.origin, {}});
  }
  for (const auto& [path, given] : change.table.keys) {
    const std::size_t dot = path.rfind('.');
    JobTable* table =
        dot == std::string::npos ? &document.top : document.table_named(path.substr(0, dot));
    if (table == nullptr) {
      throw InputError(given.origin,
                       fmt::format("the job has no table for '{}'; {}", path,
                                   path.starts_with("island.")
                                       ? "name the variant's algorithm, or write TABLE.KEY"
                                       : "write problem.KEY, stop.KEY or migration.KEY"));
    }
    const auto [entry, is_new] = table->keys.emplace(path.substr(dot + 1), given);
    // What the command line set has no line, and stands.
    if (!is_new && entry->second.origin.line > 0) entry->second = given;
  }
}

std::vector<std::int64_t> seeds_of(const StudySettings& settings, const JobDocument& document) {
  Options top("the top of the job", document.top.origin, document.top.keys, {});
  if (!settings.seeds.empty()) {
    if (top.given("seed"))
      top.fail("seed", "study.seeds lists the seeds; give only one of the two");
    return {settings.seeds.begin(), settings.seeds.end()};
  }
  std::int64_t first = 1;
  top.number("seed", first, {0, 0x1p62}, {});
  std::vector<std::int64_t> seeds(settings.repeats);
  std::iota(seeds.begin(), seeds.end(), first);
  return seeds;
}

void add_warnings(Job job, std::vector<std::string>& found) {
  // An algorithm on its own is what most studies compare.
  if (job.islands.size() == 1) job.migration.topology = "none";
  for (std::string& warning : warnings(job, 1)) {
    if (std::ranges::count(found, warning) == 0) found.push_back(std::move(warning));
  }
}

}  // namespace

void StudySettings::declare(Options& options) {
  options.number("repeats", repeats, {1, kMostRuns},
                 {"Runs of each variant in each case, with the job's seed and those after it."});
  options.numbers("seeds", seeds, {0, 1e15}, {"The seeds, in place of repeats.", "none"});
  options.texts(
      "algorithms", algorithms,
      {"A variant for each, on one island. \"default\" is the job's own islands.", "none"});
  options.texts("variants", variants, {"The names of the variants to run.", "all"});
  options.texts("cases", cases, {"The names of the [[case]] tables to run.", "all"});
}

void StudySettings::resolve(Options& options) {
  if (seeds.empty()) return;
  if (options.given("repeats")) options.fail("repeats", "give 'repeats' or 'seeds', not both");
  const auto is_whole = [](double seed) { return seed == std::floor(seed); };
  if (!std::ranges::all_of(seeds, is_whole) ||
      std::set(seeds.begin(), seeds.end()).size() < seeds.size()) {
    options.fail("seeds", "'seeds' must be whole numbers, each listed once");
  }
}

bool is_study(const JobRequest& request) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(request.path, ignored)) return false;
  try {
    return read_document(request).is_study();
  } catch (const InputError&) {
    return false;
  }
}

StudyPlan plan_study(const JobDocument& document, const Registry& registry) {
  const JobTable table = document.study.value_or(JobTable{document.top.origin, {}});
  Options options("[study]", table.origin, table.keys, {});
  const auto settings = read_settings<StudySettings>(options);
  if (options.given("seeds") &&
      std::holds_alternative<std::int64_t>(table.keys.at("seeds").value)) {
    options.fail("seeds",
                 fmt::format("write repeats = {0} for that many runs, or seeds = [{0}] for "
                             "that one seed",
                             settings.seeds.front()));
  }
  StudyPlan plan;
  plan.study.seeds = seeds_of(settings, document);
  const std::vector<Change> variants = variants_of(document, options, registry);
  const std::vector<Change> cases = cases_of(document, options);
  if (const std::size_t runs = plan.study.seeds.size() * variants.size() * cases.size();
      runs > kMostRuns) {
    options.fail("repeats", fmt::format("this makes {}, and a study holds {} at most",
                                        counted(runs, "run"), grouped(kMostRuns)));
  }

  for (const Change& one_case : cases) {
    const std::string parent = one_case.name.empty() ? "" : folder_name(one_case.name) + "/";
    for (const Change& variant : variants) {
      const std::string folder = "runs/" + parent + folder_name(variant.name);
      JobDocument changed = document;
      apply(one_case, changed);
      apply(variant, changed);
      Job job = load_job(changed, registry, 1);
      plan.study.setups.push_back({one_case.name, variant.name, folder, job.source});
      add_warnings(std::move(job), plan.warnings);
    }
  }
  return plan;
}

}  // namespace skerry
