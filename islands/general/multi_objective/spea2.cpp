#include "general/multi_objective/spea2.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "entries.hpp"
#include "general/multi_objective/genetic_algorithm.hpp"
#include "skerry/indicators.hpp"

namespace skerry {
namespace {

/// SPEA2 (Zitzler, Laumanns and Thiele 2001, section 3) with constrained domination. The population
/// is the paper's archive. Distances are between objectives scaled to [0, 1].
class StrengthRanking final : public Ranking {
  void rank(std::span<const Solution> pool, Indices& ranking, std::size_t count) override {
    size_ = pool.size();
    measure_distances(pool);
    assign_fitness(pool, ranking);
    std::stable_sort(ranking.begin(), ranking.end(),
                     [&](std::size_t i, std::size_t j) { return fitness_[i] < fitness_[j]; });
    const auto is_undominated = [&](std::size_t i) { return fitness_[i] < 1; };
    if (count == size_ || !is_undominated(ranking[count])) return;
    ranking.erase(std::partition_point(ranking.begin(), ranking.end(), is_undominated),
                  ranking.end());
    truncate(ranking, count);
  }

  /// Squared, and infinite from a design to itself.
  double& distance(std::size_t i, std::size_t j) { return distances_[i * size_ + j]; }

  void measure_distances(std::span<const Solution> pool) {
    scaled_.resize(size_);
    for (std::size_t i = 0; i < size_; ++i) scaled_[i] = pool[i].costs;
    scale_together({&scaled_, 1});
    distances_.assign(size_ * size_, HUGE_VAL);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        double sum = 0;
        for (std::size_t k = 0; k < scaled_[i].size(); ++k) {
          sum += (scaled_[i][k] - scaled_[j][k]) * (scaled_[i][k] - scaled_[j][k]);
        }
        distance(i, j) = distance(j, i) = sum;
      }
    }
    count_comparisons(size_ * size_ / 2);
  }

  /// The strengths of a design's dominators, plus its density. In `sorted` order, nothing
  /// dominates what came before it.
  void assign_fitness(std::span<const Solution> pool, const Indices& sorted) {
    fitness_.assign(size_, 0);
    for (auto strong = sorted.begin(); strong != sorted.end(); ++strong) {
      beaten_.clear();
      std::copy_if(strong + 1, sorted.end(), std::back_inserter(beaten_),
                   [&](std::size_t i) { return dominates(pool[*strong], pool[i]); });
      for (const std::size_t i : beaten_) fitness_[i] += static_cast<double>(beaten_.size());
    }
    const auto neighbour = static_cast<std::ptrdiff_t>(std::sqrt(static_cast<double>(size_))) - 1;
    for (std::size_t i = 0; i < size_; ++i) {
      row_.assign(&distance(i, 0), &distance(i, 0) + size_);
      std::nth_element(row_.begin(), row_.begin() + neighbour, row_.end());
      fitness_[i] += 1 / (std::sqrt(row_[neighbour]) + 2);
    }
    count_comparisons(3 * size_ * size_ / 2);
  }

  /// Drops the member with the nearest neighbour again and again. The next nearest break ties.
  void truncate(Indices& members, std::size_t count) {
    nearest_.resize(size_);
    for (const std::size_t i : members) find_nearest(i, members);
    while (members.size() > count) {
      double least = HUGE_VAL;
      for (const std::size_t i : members) least = std::min(least, nearest_[i]);
      std::size_t victim = members.front();
      victim_row_.clear();
      for (const std::size_t i : members) {
        if (nearest_[i] != least) continue;
        list_distances(i, members);
        std::sort(row_.begin(), row_.end());
        if (!victim_row_.empty() && victim_row_ < row_) continue;
        victim = i;
        victim_row_.swap(row_);
      }
      std::erase(members, victim);
      for (const std::size_t i : members) {
        if (nearest_[i] == distance(i, victim)) find_nearest(i, members);
      }
    }
  }

  void list_distances(std::size_t i, const Indices& members) {
    row_.clear();
    for (const std::size_t j : members) row_.push_back(distance(i, j));
    count_comparisons(members.size());
  }

  void find_nearest(std::size_t i, const Indices& members) {
    list_distances(i, members);
    nearest_[i] = *std::min_element(row_.begin(), row_.end());
  }

  // Scratch.
  std::size_t size_ = 0;
  std::vector<Costs> scaled_;
  std::vector<double> distances_;
  std::vector<double> fitness_;  ///< Lower is fitter.
  std::vector<double> nearest_;
  std::vector<double> row_;
  std::vector<double> victim_row_;
  Indices beaten_;
};

class Spea2 final : public GeneticAlgorithm {
 public:
  Spea2(const Settings& settings, const Problem& problem)
      : GeneticAlgorithm(settings, problem), pool_(2 * settings.population) {}

  /// The table of distances.
  [[nodiscard]] double memory() const override {
    return static_cast<double>(sizeof(double) * pool_ * pool_);
  }

 private:
  Ranking& ranking() override { return ranking_; }

  std::size_t pool_;
  StrengthRanking ranking_;
};

}  // namespace

std::unique_ptr<Ranking> spea2_ranking() { return std::make_unique<StrengthRanking>(); }

AlgorithmEntry spea2_entry() {
  Spea2::Settings defaults;
  defaults.largest_population = kLargestSpea2Population;
  return algorithm_entry<Spea2>({.name = "spea2",
                                 .summary = "Genetic algorithm that ranks by strength and density",
                                 .source = "Zitzler, Laumanns and Thiele 2001",
                                 .multi_objective = true,
                                 .free_count = true},
                                defaults);
}

}  // namespace skerry
