#include "general/multi_objective/nsga_ii.hpp"

#include <algorithm>

#include "entries.hpp"
#include "general/multi_objective/genetic_algorithm.hpp"

namespace skerry {
namespace {

/// NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002) with constrained domination. The fronts are
/// the paper's, found by the binary search of Zhang, Tian, Cheng and Jin 2015.
class CrowdingRanking final : public Ranking {
  void rank(std::span<const Solution> pool, Indices& ranking, std::size_t count) override {
    sort_into_fronts(pool, ranking);
    ranking.clear();
    for (auto front = fronts_.begin(); ranking.size() < count; ++front) {
      const std::vector<double> distances = crowding_distances(pool, *front);
      by_crowding_.clear();
      for (std::size_t k = 0; k < front->size(); ++k) {
        by_crowding_.emplace_back(-distances[k], (*front)[k]);
      }
      std::sort(by_crowding_.begin(), by_crowding_.end());
      for (const auto& entry : by_crowding_) ranking.push_back(entry.second);
    }
  }

  /// In `sorted` order, nothing dominates what came before it.
  void sort_into_fronts(std::span<const Solution> pool, const Indices& sorted) {
    for (Indices& front : fronts_) front.clear();
    std::ptrdiff_t used = 0;
    for (const std::size_t i : sorted) {
      const auto beats = [&](std::size_t member) {
        count_comparisons(1);
        return dominates(pool[member], pool[i]);
      };
      const auto front_beats = [&](const Indices& front) {
        // With two objectives, a front's latest member is its best in the second.
        if (pool[i].costs.size() == 2) return beats(front.back());
        return std::any_of(front.rbegin(), front.rend(), beats);
      };
      const auto home = std::partition_point(fronts_.begin(), fronts_.begin() + used, front_beats);
      if (home == fronts_.begin() + used) ++used;
      (home == fronts_.end() ? fronts_.emplace_back() : *home).push_back(i);
    }
  }

  // Scratch.
  std::vector<Indices> fronts_;
  std::vector<std::pair<double, std::size_t>> by_crowding_;
};

class NsgaII final : public GeneticAlgorithm {
 public:
  using GeneticAlgorithm::GeneticAlgorithm;

 private:
  Ranking& ranking() override { return ranking_; }

  CrowdingRanking ranking_;
};

}  // namespace

std::unique_ptr<Ranking> nsga_ii_ranking() { return std::make_unique<CrowdingRanking>(); }

AlgorithmEntry nsga_ii_entry() {
  return algorithm_entry<NsgaII>({.name = "nsga-ii",
                                  .summary = "Genetic algorithm that ranks by front and crowding",
                                  .source = "Deb, Pratap, Agarwal and Meyarivan 2002",
                                  .multi_objective = true,
                                  .free_count = true});
}

}  // namespace skerry
