#include "general/multi_objective/ranking.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace skerry {

std::size_t Ranking::select(std::vector<Solution>& newcomers, std::vector<Solution>& population,
                            std::size_t size) {
  // Newcomers come first, so that they win ties and the search crosses plateaus.
  pool_.clear();
  for (auto* group : {&newcomers, &population}) {
    for (Solution& solution : *group) {
      if (!solution.failed()) pool_.push_back(std::move(solution));
    }
    group->clear();
  }
  ranking_.resize(pool_.size());
  std::iota(ranking_.begin(), ranking_.end(), 0);
  std::sort(ranking_.begin(), ranking_.end(), [&](std::size_t i, std::size_t j) {
    const Solution& a = pool_[i];
    const Solution& b = pool_[j];
    if (a.violation != b.violation) return a.violation < b.violation;
    const auto [in_a, in_b] = std::mismatch(a.costs.begin(), a.costs.end(), b.costs.begin());
    return in_a == a.costs.end() ? i < j : *in_a < *in_b;
  });
  const std::size_t count = std::min(size, pool_.size());
  if (count > 0 && pool_.front().costs.size() > 1) rank(pool_, ranking_, count);

  for (std::size_t k = 0; k < count; ++k) population.push_back(std::move(pool_[ranking_[k]]));
  // The losers lend their memory to the next children.
  for (Solution& left : pool_) {
    if (!left.design.empty()) newcomers.push_back(std::move(left));
  }
  return std::exchange(comparisons_, 0);
}

}  // namespace skerry
