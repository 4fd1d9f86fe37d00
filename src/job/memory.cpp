#include "job/memory.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>

#include "skerry/memory_limits.hpp"

namespace skerry {
namespace {

/// The program, MPI, and the history's rows on their way to disk.
constexpr double kRankBytes = 50e6;
/// OpenBLAS maps this much at its first call, and touches little of it.
constexpr double kBlasAddresses = 0x1p27;
/// A checkpoint copies an island's state, and again to write it.
constexpr double kStateCopies = 3;
/// An epoch's record grows by doubling, and is then copied into the history's rows.
constexpr double kRecordCopies = 3;
/// Bests, bases and trials that a search holds outside any population.
constexpr double kLooseDesigns = 8;
/// For how many epochs an island keeps the elites that it sent.
constexpr double kEpochsKept = 6;

enum Part : std::size_t { model, populations, tables, records, elites, loose, parts };
using Bytes = std::array<double, parts>;

double total(const Bytes& bytes) { return std::accumulate(bytes.begin(), bytes.end(), 0.0); }

struct IslandNeed {
  std::string algorithm;
  std::string population_key;
  Bytes bytes{};
};

double row_bytes(const Job& job) {
  return sizeof(double) * static_cast<double>(job.problem->variables().size());
}

double record_bytes(const Job& job) {
  auto evaluations = static_cast<double>(most_evaluations_in_epoch(job));
  if (job.stop.evaluations) {
    const std::size_t share = *job.stop.evaluations / job.islands.size() + 1;
    evaluations = std::min(evaluations, static_cast<double>(share));
  }
  const double values = sizeof(double) * static_cast<double>(job.problem->objectives().size() + 1);
  const double each = (job.run.history == "improvements" ? 0 : values) +
                      (job.run.history == "full" ? row_bytes(job) : 0);
  return kRecordCopies * evaluations * each;
}

IslandNeed need_of(const Job& job, std::size_t island) {
  const IslandSpec& spec = job.islands[island];
  IslandNeed need{spec.algorithm.name, ""};
  double population = 0;
  for (const char* key : {"batch", "offspring", "population"}) {
    const auto found = job.identity.find(fmt::format("island {}'s {}", island, key));
    if (found == job.identity.end()) continue;
    population = std::strtod(found->second.c_str(), nullptr);
    need.population_key = key;
  }
  const double design = row_bytes(job) + 2 * sizeof(Solution);
  const double sent =
      std::min(static_cast<double>(job.migration.elites), std::max(population, 1.0));
  const auto sources = static_cast<double>(job.migration.neighbours_among(job.islands.size()));
  const double front =
      job.problem->objectives().size() > 1 ? static_cast<double>(job.run.front.value_or(1)) : 0;
  need.bytes[populations] = kStateCopies * 2 * population * design;  // Members, and their trials.
  need.bytes[tables] = kStateCopies * spec.make()->memory();
  need.bytes[records] = record_bytes(job);
  need.bytes[elites] = (kStateCopies * (kEpochsKept * sent + front) + sources * sent) * design;
  need.bytes[loose] = kStateCopies * kLooseDesigns * design;
  return need;
}

/// Largest first.
std::vector<IslandNeed> island_needs(const Job& job) {
  std::vector<IslandNeed> needs;
  for (std::size_t i = 0; i < job.islands.size(); ++i) {
    const std::size_t alike = job.islands[i].method;
    needs.push_back(alike < i ? needs[alike] : need_of(job, i));
  }
  std::stable_sort(needs.begin(), needs.end(), [](const IslandNeed& a, const IslandNeed& b) {
    return total(a.bytes) > total(b.bytes);
  });
  return needs;
}

std::string advice(Part largest, const IslandNeed& island, std::size_t ranks) {
  if (largest == model) {
    return fmt::format("the model takes the most, so {}make the problem smaller",
                       ranks > 1 ? "start fewer ranks on a node or " : "");
  }
  if (largest == records) {
    return R"(the history of an epoch takes the most, so lower migration.interval or set history = "improvements")";
  }
  if (largest == elites) {
    return "migrants and fronts take the most, so lower migration.elites, 'front' or 'islands'";
  }
  if (largest == loose) return "lower 'islands', or spread them over more nodes";
  if (island.bytes[tables] > 2 * island.bytes[populations] || island.population_key.empty()) {
    return fmt::format(
        "the tables of {} take the most, so choose other options for it, another "
        "algorithm, or fewer 'islands'",
        island.algorithm);
  }
  return fmt::format("{} takes the most, so lower its '{}', or 'islands'", island.algorithm,
                     island.population_key);
}

/// Slurm's list starts with this node's count, as in "64(x3),8".
std::size_t ranks_on_first_node(std::size_t ranks) {
  for (const char* name : {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS",
                           "SLURM_STEP_TASKS_PER_NODE", "SLURM_TASKS_PER_NODE"}) {
    const char* text = std::getenv(name);
    const std::size_t count = text == nullptr ? 0 : std::strtoul(text, nullptr, 10);
    if (count > 0) return std::min(count, ranks);
  }
  return 1;
}

}  // namespace

void require_memory(const Job& job, std::size_t ranks_on_node, std::size_t islands_on_rank,
                    const Origin& origin) {
  const std::vector<IslandNeed> needs = island_needs(job);
  const auto variables = static_cast<double>(job.problem->variables().size());
  const double rank = kRankBytes + variables * sizeof(Variable) + job.problem->memory();
  const auto require = [&](const MemoryLimit& limit, std::size_t ranks, double unused) {
    Bytes bytes{static_cast<double>(ranks) * rank};
    for (std::size_t i = 0; i < std::min(needs.size(), ranks * islands_on_rank); ++i) {
      for (std::size_t part = 0; part < parts; ++part) bytes[part] += needs[i].bytes[part];
    }
    const auto largest =
        static_cast<Part>(std::max_element(bytes.begin(), bytes.end()) - bytes.begin());
    require_within(limit, total(bytes) + unused, origin,
                   ranks == 1 ? "a rank of this job needs"
                              : fmt::format("the {} ranks on this node need", ranks),
                   advice(largest, needs.front(), ranks));
  };
  require(process_memory_limit(), 1, kBlasAddresses);
  require(node_memory_limit(), ranks_on_node, 0);
}

void require_memory(const Job& job, std::size_t ranks, const Origin& origin) {
  require_memory(job, ranks_on_first_node(ranks), (job.islands.size() + ranks - 1) / ranks, origin);
}

}  // namespace skerry
