#pragma once

#include <vector>

#include "water/search/annealer.hpp"

namespace skerry::water {

/// The work that an island does on the best design of all. It takes from each migrant the regions
/// that help (optimal mixing; Thierens and Bosman 2011), and reheats one region at a time. Such
/// steps are short and seldom meet, so the gains of many islands add up.
class Sharing {
 public:
  Sharing(const WaterProblem& problem, Annealer::Style style);

  /// Takes a design from elsewhere as the best, or as a donor of regions. Returns whether it is
  /// new.
  bool offer(const Solution& solution);
  [[nodiscard]] const Solution& best() const { return annealer_.best(); }

  [[nodiscard]] bool is_reheating() const { return !annealer_.is_done(); }
  /// The best must be feasible. Returns the evaluations that it has taken on in this step.
  double step(Evaluator& evaluator, Random& random);

  void state(Archive& archive);

 private:
  void add_donor(const Solution& donor);
  [[nodiscard]] std::vector<std::size_t> next_region();
  bool merge(Evaluator& evaluator);
  void reheat(Evaluator& evaluator, Random& random);

  Annealer annealer_;
  double sweeps_;  ///< Of the shortest reheating.

  std::vector<Solution> donors_;      ///< The latest, oldest first.
  std::vector<Solution> unmerged_;    ///< The last is the one in hand.
  std::vector<std::size_t> settled_;  ///< Its pipes that have been tried.
  std::vector<double> seen_;          ///< The costs of more of the latest donors.
  std::size_t failures_ = 0;          ///< Reheatings, halved at each gain of the best.
  double last_cost_ = 0;              ///< Of the best, at the last reheating.
};

}  // namespace skerry::water
