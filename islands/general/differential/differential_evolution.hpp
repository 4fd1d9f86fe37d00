#pragma once

#include <span>
#include <vector>

#include "parts/population_algorithm.hpp"

namespace skerry {

/// What the differential evolutions share: each member competes with a trial of its own.
class DifferentialEvolution : public PopulationAlgorithm {
 public:
  void propose(std::vector<Solution>& batch, Random& random) override;
  void absorb(std::vector<Solution>& batch, Random& random) override;

 protected:
  using PopulationAlgorithm::PopulationAlgorithm;

  struct Control {
    double weight = 0;          ///< F.
    double crossover_rate = 0;  ///< CR.

    static void columns(Archive& archive, std::vector<Control>& controls);
  };

  struct Outcome {
    bool kept = false;
    double gain = 0;  ///< Positive if the trial beat a member that had a score.
    const Design* loser = nullptr;
  };

  /// Makes a trial for each member.
  virtual void breed(std::vector<Solution>& trials, Random& random) = 0;
  /// Follows every batch, also one of random designs that `breed` did not make.
  virtual void learn(std::span<const Outcome> outcomes, Random& random) = 0;

  /// Crosses member `target` with the design whose variable j is `mutant(j)`, and repairs the
  /// result. A value that leaves its bounds lands halfway between the parent and the bound.
  template <class Mutant>
  void cross(std::size_t target, double rate, bool binomial, Design& trial, Random& random,
             const Mutant& mutant) const {
    const Design& parent = population_[target].design;
    const auto bounded = [&](std::size_t j) {
      const Variable& variable = problem_.variables()[j];
      const double value = mutant(j);
      if (value < variable.lower) return (parent[j] + variable.lower) / 2;
      return value > variable.upper ? (parent[j] + variable.upper) / 2 : value;
    };

    trial = parent;
    const std::size_t n = trial.size();
    std::size_t j = random.index(n);
    trial[j] = bounded(j);
    for (std::size_t left = n - 1; left > 0; --left) {
      j = j + 1 == n ? 0 : j + 1;
      if (random.chance(rate)) {
        trial[j] = bounded(j);
      } else if (!binomial) {
        break;
      }
    }
    problem_.repair(trial, random);
  }

 private:
  std::vector<Outcome> outcomes_;  ///< Scratch.
};

}  // namespace skerry
