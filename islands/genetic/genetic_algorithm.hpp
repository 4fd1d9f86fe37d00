#pragma once

#include <span>
#include <vector>

#include "genetic/variation.hpp"
#include "parts/arrivals.hpp"
#include "skerry/algorithm.hpp"

namespace skerry {

/// An elitist genetic algorithm, less its way of ranking trade-offs. Parents win binary
/// tournaments, then compete with their children and with migrants for a place. Failed designs
/// never get one. With one objective there are no trade-offs, and the ranking is `better`.
class GeneticAlgorithm : public BatchAlgorithm {
 public:
  struct Settings {
    std::size_t population = 100;
    Variation::Settings variation;

    void declare(Options& options);
    void resolve(Options& /*options*/, const Problem& problem) { variation.resolve(problem); }
  };

  GeneticAlgorithm(const Settings& settings, const Problem& problem);

  /// With several objectives, a random choice of the members that none dominates.
  std::vector<Solution> emigrants(std::size_t count, Random& random) final;
  bool immigrate(const Solution& migrant, Random& random) final;

 protected:
  using Indices = std::vector<std::size_t>;

  /// Puts the `count` fittest of `ranking` at its start, fittest first. It arrives holding at
  /// least that many indices into `pool`, sorted by violation, then by each cost in turn.
  virtual void rank(std::span<const Solution> pool, Indices& ranking, std::size_t count) = 0;

 private:
  void propose(std::vector<Solution>& batch, Random& random) final;
  void absorb(std::vector<Solution>& batch, Random& random) final;
  void search_state(Archive& archive) final;
  /// Merges `newcomers` into the population, leaving the losers in their place.
  void select(std::vector<Solution>& newcomers);

  const Problem& problem_;
  std::size_t size_;
  Variation variation_;
  std::vector<Solution> population_;  ///< Fittest first.
  bool seeded_ = false;
  Arrivals arrivals_;
  // Scratch.
  std::vector<Solution> pool_;
  Indices ranking_;
  Design spare_child_;
};

}  // namespace skerry
