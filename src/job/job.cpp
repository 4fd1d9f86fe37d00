#include "job/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "input/text.hpp"
#include "job/initial.hpp"
#include "job/inputs.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

/// Fewer islands than this would leave a default portfolio with no mix.
constexpr std::size_t kLeastDefaultIslands = 4;
/// Where a layout's count is free, a default island begins with a search of this many lattices.
constexpr std::size_t kFirstLatticeSearch = 3000;

Options options_of(const JobDocument& document, const JobTable& table, const std::string& name,
                   Options::FileLoader loader = {}, Options::Attacher attacher = {}) {
  Options options(name, table.origin, table.keys, std::move(loader), std::move(attacher));
  if (document.is_stored && !table.is_new) options.mark_stored();
  return options;
}

/// The keys in force, as lines of TOML.
std::string lines_of(const Options& options) {
  std::string text;
  for (const Options::Declared& declared : options.declared()) {
    if (declared.value) text += fmt::format("{} = {}\n", declared.key, toml_text(*declared.value));
  }
  return text;
}

void add_to_identity(Job& job, const std::string& prefix, const Options& options) {
  for (const Options::Declared& declared : options.declared()) {
    if (!declared.value || declared.key == "count") continue;
    std::string text = toml_text(*declared.value);
    // An input file counts by what it holds, not by what it is called.
    for (std::size_t i = 0; i < job.source.input_paths.size(); ++i) {
      if (*declared.value == Value(job.source.input_paths[i])) text = fmt::format("file {}", i + 1);
    }
    job.identity[prefix + declared.key] = text;
  }
}

/// Reads the key that selects one of a registry's entries.
template <class Entry, class NameOf>
const Entry& chosen(Options& options, std::string_view key, const std::vector<Entry>& entries,
                    NameOf name_of) {
  std::vector<std::string> names(entries.size());
  std::transform(entries.begin(), entries.end(), names.begin(), name_of);
  std::string name;
  options.choice(key, name, names, {"`skerry list` describes them."});
  options.require(key);
  return *std::find_if(entries.begin(), entries.end(),
                       [&](const Entry& entry) { return name_of(entry) == name; });
}

bool meets(const Problem& problem, const std::string& type, const Needs& needs) {
  const bool encodes = (!needs.layout && !needs.choices) ||
                       (needs.layout && problem.layout() != nullptr) ||
                       (needs.choices && problem.is_discrete());
  const bool grows = problem.layout() != nullptr && problem.layout()->counting() != Counting::whole;
  const Extras extras = problem.extras();
  return encodes && (!needs.partial || grows) && (!needs.extras.moves || extras.moves) &&
         (!needs.extras.widening || extras.widening) && (!needs.extras.pairs || extras.pairs) &&
         (!needs.extras.sampling || extras.sampling) &&
         (!needs.gradient || problem.has_gradient()) &&
         (needs.problem.empty() || needs.problem == type);
}

/// One [[island]] table, checked.
struct IslandKind {
  const AlgorithmEntry* entry = nullptr;
  Options options;
  std::size_t count = 1;
};

IslandKind island_kind(Options options, const Registry& registry, const Problem& problem,
                       const std::string& type) {
  IslandKind kind{nullptr, std::move(options)};
  kind.entry = &chosen(kind.options, "algorithm", registry.algorithms,
                       [](const AlgorithmEntry& entry) { return entry.info.name; });
  kind.options.number("count", kind.count, {1, 100'000}, {"Islands of this kind."});
  const AlgorithmInfo& info = kind.entry->info;
  if (!meets(problem, type, info.needs)) {
    kind.options.fail("algorithm", fmt::format("{} needs {}, which this job does not have; choose "
                                               "another from `skerry list algorithms`",
                                               info.name, in_words(info.needs)));
  }
  if (problem.layout() != nullptr && problem.layout()->counting() == Counting::free &&
      !info.free_count) {
    std::vector<std::string> able;
    for (const AlgorithmEntry& entry : registry.algorithms) {
      if (entry.info.free_count) able.push_back(entry.info.name);
    }
    kind.options.fail("algorithm",
                      fmt::format("{} cannot choose the count of a layout; give the problem a "
                                  "fixed count, or use one of {}",
                                  info.name, fmt::join(able, ", ")));
  }
  kind.entry->make(kind.options, problem);
  return kind;
}

std::vector<JobTable> portfolio_tables(const Problem& problem, const Origin& origin) {
  std::vector<JobTable> tables;
  for (const IslandPlan& plan : problem.portfolio()) {
    JobTable& table = tables.emplace_back(JobTable{origin, {}});
    table.keys["algorithm"] = {plan.algorithm, origin};
    for (const auto& [key, value] : plan.options) table.keys[key] = {value, origin};
  }
  return tables;
}

/// Deals the kinds out in turn until the job has its islands. Returns the tables' TOML.
std::string add_islands(Job& job, const std::vector<IslandKind>& kinds) {
  std::string text;
  std::map<std::string, std::size_t> methods;
  for (std::size_t turn = 0; job.islands.size() < *job.run.islands; ++turn) {
    const IslandKind& kind = kinds[turn % kinds.size()];
    if (turn < kinds.size()) text += "\n[[island]]\n" + lines_of(kind.options);
    const std::size_t method =
        methods.try_emplace(lines_of(kind.options), job.islands.size()).first->second;
    for (std::size_t i = 0; i < kind.count && job.islands.size() < *job.run.islands; ++i) {
      const std::size_t index = job.islands.size();
      add_to_identity(job, fmt::format("island {}'s ", index), kind.options);
      job.islands.push_back(
          {fmt::format("{}-{}", kind.entry->info.name, index), kind.entry->info,
           [entry = kind.entry, options = kind.options, problem = job.problem.get()] {
             Options fresh = options;
             return entry->make(fresh, *problem);
           },
           method});
    }
  }
  return text;
}

std::string request_of(const JobDocument& document) {
  std::vector<const JobTable*> tables{&document.top, &document.problem, &document.migration};
  for (const JobTable& island : document.islands) tables.push_back(&island);
  std::string text;
  for (const JobTable* table : tables) {
    for (const auto& [key, given] : table->keys) text += key + "=" + toml_text(given.value) + " ";
    text += "\n";
  }
  return text;
}

/// A key above the first table, or set with no prefix, often belongs to one of the tables.
void reject_strays(const JobTable& top, const std::string& table, const Options& options) {
  for (const Options::Declared& declared : options.declared()) {
    const auto stray = top.keys.find(declared.key);
    if (stray == top.keys.end()) continue;
    throw InputError(
        stray->second.origin,
        fmt::format("'{0}' belongs under [{1}]; with --set it is {1}.{0}", declared.key, table));
  }
}

std::size_t default_islands(const Job& job, std::size_t ranks) {
  const std::size_t even_share = (kLeastDefaultIslands + ranks - 1) / ranks * ranks;
  const Layout* layout = job.problem->layout();
  if (!job.stop.evaluations || job.problem->objectives().size() > 1 || layout == nullptr ||
      layout->counting() != Counting::free) {
    return even_share;
  }
  // One whole search refines a lattice further than several that the budget cuts short.
  return std::clamp<std::size_t>(*job.stop.evaluations / kFirstLatticeSearch, 1, even_share);
}

void resolve(Job& job, const JobDocument& document, const Registry& registry, std::size_t ranks,
             const Options::FileLoader& loader, Options::Attacher attacher) {
  Options problem =
      options_of(document, document.problem, "[problem]", loader, std::move(attacher));
  Options stop = options_of(document, document.stop, "[stop]");
  Options migration = options_of(document, document.migration, "[migration]");
  Options checkpoint = options_of(document, document.checkpoint, "[checkpoint]");
  const ProblemEntry& type = chosen(problem, "type", registry.problems,
                                    [](const ProblemEntry& entry) { return entry.name; });
  job.problem = type.make(problem);
  job.stop = read_settings<StopSettings>(stop);
  const bool listed = !document.islands.empty();
  const std::size_t usual_count = default_islands(job, ranks);
  job.migration = read_settings<MigrationSettings>(migration, *job.problem, listed,
                                                   islands_given(document).value_or(usual_count));
  job.checkpoint = read_settings<CheckpointSettings>(checkpoint);
  std::string tables;
  using Named = std::pair<std::string, const Options*>;
  for (const auto& [name, options] : {Named{"problem", &problem},
                                      {"stop", &stop},
                                      {"migration", &migration},
                                      {"checkpoint", &checkpoint}}) {
    reject_strays(document.top, name, *options);
    tables += fmt::format("\n[{}]\n{}", name, lines_of(*options));
  }

  std::vector<IslandKind> kinds;
  std::size_t in_kinds = 0;
  for (const JobTable& table :
       listed ? document.islands : portfolio_tables(*job.problem, document.problem.origin)) {
    kinds.push_back(
        island_kind(options_of(document, table, "[[island]]"), registry, *job.problem, type.name));
    in_kinds += kinds.back().count;
  }
  Options top = options_of(document, document.top, "the top of the job", loader);
  job.run = read_settings<RunSettings>(top, *job.problem, listed ? in_kinds : usual_count);
  if (listed && *job.run.islands < in_kinds) {
    top.fail("islands", fmt::format("'islands' is {}, but the [[island]] tables make {}; remove "
                                    "the key or raise it",
                                    *job.run.islands, in_kinds));
  }

  for (std::size_t i = 0; i < job.run.initial.size(); ++i) {
    const InputFile file = top.file_at("initial", i, {"front.csv", "best.csv"});
    for (Design& design : read_initial_designs(file, *job.problem))
      job.initial.push_back(std::move(design));
  }

  job.source.text = lines_of(top) + tables + add_islands(job, kinds);
  add_to_identity(job, "", top);
  add_to_identity(job, "problem.", problem);
  add_to_identity(job, "migration.", migration);
}

}  // namespace

std::string in_words(const Needs& needs) {
  std::string text = needs.layout ? "a layout of points" : "";
  const auto add = [&](const char* joint, const std::string& need) {
    text += (text.empty() ? "" : joint) + need;
  };
  if (needs.choices) add(" or ", "choices from a catalogue");
  if (needs.gradient) add(" and ", "a gradient of the first objective");
  if (needs.partial) add(" and ", "scores for part of a layout");
  if (needs.extras.moves) add(" and ", "each point's share of the yield");
  if (needs.extras.widening) add(" and ", "wakes that can be widened");
  if (needs.extras.sampling) add(" and ", "a model that can be sampled");
  if (needs.extras.pairs) add(" and ", "the gain of each pair of points");
  if (!needs.problem.empty()) add(" and ", "a problem of type " + needs.problem);
  return text;
}

std::size_t most_evaluations_in_epoch(const Job& job) {
  const Prices prices = job.problem->prices();
  const double least = prices.coarse > 0 ? std::min(prices.coarse, prices.least()) : prices.least();
  if (least == prices.evaluation) return *job.migration.interval;
  // The margin covers the rounding of the prices as they add up.
  const double most = static_cast<double>(*job.migration.interval) * prices.evaluation / least;
  return static_cast<std::size_t>(most * 1.001) + 2;
}

Job load_job(const JobDocument& document, const Registry& registry, std::size_t ranks) {
  Job job;
  const std::string& path = document.top.origin.source;
  resolve(job, document, registry, ranks, disk_loader(path, job.source),
          disk_attacher(path, job.source));
  job.source.request = request_of(document);
  job.source.records_lineage = job.problem->objectives().size() == 1;
  return job;
}

JobDocument stored_document(const JobSource& source) {
  JobDocument document({"the checkpoint's job", source.text});
  document.is_stored = true;
  return document;
}

Job load_job(const JobSource& source, const Registry& registry) {
  return load_job(stored_document(source), registry, source);
}

Job load_job(const JobDocument& document, const Registry& registry, const JobSource& source) {
  Job job;
  job.source = source;
  resolve(job, document, registry, 1, stored_loader(source), stored_attacher(source));
  return job;
}

// A request has a line for each table, and three of them are not islands.
bool Job::lists_islands() const {
  return std::count(source.request.begin(), source.request.end(), '\n') > 3;
}

std::optional<std::size_t> islands_given(const JobDocument& document) {
  Options top = options_of(document, document.top, "the top of the job");
  RunSettings settings;
  settings.declare(top);
  return settings.islands;
}

void raise_islands(JobDocument& document, const Job& stored, std::size_t islands, bool repeats) {
  document.top.keys["islands"].value = static_cast<std::int64_t>(islands);
  // Tables that have begun to repeat go on doing so, or the islands so far would change.
  if (repeats || stored.lists_islands() || document.islands.size() < stored.islands.size()) return;
  std::vector<JobTable> portfolio = portfolio_tables(*stored.problem, document.problem.origin);
  for (std::size_t i = document.islands.size(); i < std::min(islands, portfolio.size()); ++i) {
    portfolio[i].is_new = true;
    document.islands.push_back(std::move(portfolio[i]));
  }
}

}  // namespace skerry
