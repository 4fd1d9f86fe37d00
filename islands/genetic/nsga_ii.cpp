#include "genetic/nsga_ii.hpp"

#include <algorithm>

#include "genetic/genetic_algorithm.hpp"

namespace skerry {
namespace {

/// NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002) with constrained domination. The fronts are
/// the paper's, found by the binary search of Zhang, Tian, Cheng and Jin 2015.
class NsgaII final : public GeneticAlgorithm {
 public:
  using GeneticAlgorithm::GeneticAlgorithm;

 private:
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
    for (const std::size_t i : sorted) {
      const auto beats = [&](std::size_t member) { return dominates(pool[member], pool[i]); };
      const auto front_beats = [&](const Indices& front) {
        if (front.empty()) return false;
        // With two objectives, a front's latest member is its best in the second.
        if (pool[i].costs.size() == 2) return beats(front.back());
        return std::any_of(front.rbegin(), front.rend(), beats);
      };
      const auto home = std::partition_point(fronts_.begin(), fronts_.end(), front_beats);
      (home == fronts_.end() ? fronts_.emplace_back() : *home).push_back(i);
    }
  }

  // Scratch.
  std::vector<Indices> fronts_;
  std::vector<std::pair<double, std::size_t>> by_crowding_;
};

}  // namespace

AlgorithmEntry nsga_ii_entry() {
  return algorithm_entry<NsgaII>({.name = "nsga-ii",
                                  .summary = "Genetic algorithm that ranks by front and crowding",
                                  .source = "Deb, Pratap, Agarwal and Meyarivan 2002",
                                  .multi_objective = true});
}

}  // namespace skerry
