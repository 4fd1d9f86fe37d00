#include "statistics/final_population.hpp"

#include <utility>

#include "storage/checkpoint.hpp"

namespace skerry {
namespace {

struct SavedPopulation {
  std::vector<Solution> members;

  void state(Archive& archive) {
    for (const std::string group : {"algorithm/population", "algorithm/population/members"}) {
      if (archive.holds(group + "/costs")) archive.field(group, members);
    }
  }
};

}  // namespace

std::vector<Costs> final_population(const std::filesystem::path& folder) {
  std::vector<Costs> costs;
  const LoadedCheckpoint run = load_for_reading(folder);
  const SavedIslands islands(folder, run);
  for (std::size_t island = 0; island < run.checkpoint.summary.islands.size(); ++island) {
    SavedPopulation population;
    Archive::restore(population, islands.read(island));
    if (population.members.empty()) return {};
    for (Solution& member : population.members) {
      if (member.feasible()) costs.push_back(std::move(member.costs));
    }
  }
  return costs;
}

}  // namespace skerry
