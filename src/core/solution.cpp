#include "skerry/solution.hpp"

#include <algorithm>
#include <utility>

#include "skerry/state.hpp"

namespace skerry {

void Solution::state(Archive& archive) {
  archive.field("design", design);
  archive.field("costs", costs);
  archive.field("violation", violation);
}

void Solution::columns(Archive& archive, std::vector<Solution>& solutions) {
  archive.column("design", solutions, &Solution::design);
  archive.column("costs", solutions, &Solution::costs);
  archive.column("violation", solutions, &Solution::violation);
}

std::vector<double> crowding_distances(std::span<const Solution> solutions,
                                       std::span<const std::size_t> members) {
  std::vector<double> distances(members.size(), 0.0);
  if (members.empty()) return distances;
  std::vector<std::pair<double, std::size_t>> sorted(members.size());
  for (std::size_t objective = 0; objective < solutions[members[0]].costs.size(); ++objective) {
    for (std::size_t i = 0; i < members.size(); ++i) {
      sorted[i] = {solutions[members[i]].costs[objective], i};
    }
    std::sort(sorted.begin(), sorted.end());
    distances[sorted.front().second] = std::numeric_limits<double>::infinity();
    distances[sorted.back().second] = std::numeric_limits<double>::infinity();
    const double range = sorted.back().first - sorted.front().first;
    if (range == 0) continue;
    for (std::size_t i = 1; i + 1 < sorted.size(); ++i) {
      distances[sorted[i].second] += (sorted[i + 1].first - sorted[i - 1].first) / range;
    }
  }
  return distances;
}

}  // namespace skerry
