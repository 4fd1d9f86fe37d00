#pragma once

#include <vector>

#include "general/multi_objective/ranking.hpp"
#include "general/multi_objective/variation.hpp"
#include "parts/arrivals.hpp"
#include "skerry/algorithm.hpp"

namespace skerry {

/// An elitist genetic algorithm, less its `Ranking`. Parents win binary tournaments, then compete
/// with their children and with migrants for a place.
class GeneticAlgorithm : public BatchAlgorithm {
 public:
  struct Settings {
    std::size_t population = 100;
    double largest_population = 1e5;  ///< What the ranking can bear; not a key.
    Variation::Settings variation;

    void declare(Options& options);
    void resolve(Options& options, const Problem& problem) { variation.resolve(options, problem); }
  };

  GeneticAlgorithm(const Settings& settings, const Problem& problem);

  /// With several objectives, a random choice of the members that none dominates.
  std::vector<Solution> emigrants(std::size_t count, Random& random) final;
  bool immigrate(const Solution& migrant, Random& random) override;

 protected:
  virtual Ranking& ranking() = 0;
  /// Fittest first.
  std::vector<Solution>& population() { return population_; }
  void absorb(std::vector<Solution>& batch, Random& random) override;
  void search_state(Archive& archive) override;

 private:
  void propose(std::vector<Solution>& batch, Random& random) final;

  const Problem& problem_;
  std::size_t size_;
  Variation variation_;
  std::vector<Solution> population_;
  bool seeded_ = false;
  Arrivals arrivals_;
  Design spare_child_;  ///< Scratch.
};

}  // namespace skerry
