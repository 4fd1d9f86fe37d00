#pragma once

#include <optional>

#include "general/differential/differential_evolution.hpp"
#include "general/differential/success_history.hpp"
#include "skerry/options.hpp"

namespace skerry {

/// DE/current-to-pbest/1/bin with an archive of beaten parents, which learns F and CR from their
/// successes: JADE (Zhang and Sanderson 2009) and SHADE (Tanabe and Fukunaga 2013).
class Jade : public DifferentialEvolution {
 public:
  struct Settings {
    std::size_t population = 100;
    std::size_t memory = 1;
    double learning_rate = 0.1;
    bool weighted = false;
    std::optional<double> greed = 0.05;
    double archive = 1;
    SuccessHistory::Mean crossover_mean = SuccessHistory::Mean::arithmetic;

    void declare(Options& options);
  };

  Jade(const Settings& settings, const Problem& problem);

  void search_state(Archive& archive) override;
  [[nodiscard]] double memory() const override;

 protected:
  /// F of the next trial, which draws on this slot of the memory.
  virtual double draw_weight(std::size_t slot, Random& random);
  void breed(std::vector<Solution>& trials, Random& random) override;
  void learn(std::span<const Outcome> outcomes, Random& random) override;

 private:
  void make_trial(std::size_t target, const Design& leader, Design& trial, Random& random) const;
  void forget();

  Settings settings_;
  SuccessHistory weights_;
  SuccessHistory crossover_rates_;
  std::vector<Design> beaten_;
  std::vector<Control> controls_;  ///< Of the trials under way; none for random designs.
};

}  // namespace skerry
