#include "archipelago/elite_pool.hpp"

#include <algorithm>
#include <utility>

#include "archipelago/island.hpp"
#include "storage/packed_state.hpp"

namespace skerry {
namespace {

/// Rank 0 must not hold a design for each of thousands of islands.
constexpr std::size_t kMostBests = 64;

}  // namespace

ElitePool::ElitePool(const Job& job, std::size_t newcomers)
    : job_(job), newcomers_(newcomers), front_(job.run.front.value_or(1)) {}

void ElitePool::add(std::size_t island, State saved) {
  for (Seed& seed : Island::saved_elites(job_, island, unpacked(std::move(saved)))) {
    if (job_.problem->objectives().size() > 1) {
      front_.offer(seed.solution, island);
      continue;
    }
    const auto is_same = [&](const Seed& kept) {
      return kept.solution.design == seed.solution.design;
    };
    if (std::any_of(bests_.begin(), bests_.end(), is_same)) continue;
    const auto place = std::find_if(bests_.begin(), bests_.end(), [&](const Seed& kept) {
      return better(seed.solution, kept.solution);
    });
    bests_.insert(place, std::move(seed));
    if (bests_.size() > kMostBests) bests_.pop_back();
  }
}

std::vector<Seed> ElitePool::seeds_of(std::size_t newcomer) {
  std::vector<Seed> seeds;
  if (!bests_.empty()) seeds.push_back(bests_.front());
  if (bests_.size() > 1) seeds.push_back(bests_[1 + newcomer % (bests_.size() - 1)]);
  front_.prune();
  const std::size_t members = front_.members().size();
  if (members == 0) return seeds;
  for (std::size_t i = newcomer % members; i < members; i += newcomers_)
    seeds.push_back({front_.serials()[i], front_.members()[i]});
  return seeds;
}

}  // namespace skerry
