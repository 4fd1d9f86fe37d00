#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "skerry/evaluator.hpp"
#include "skerry/state.hpp"
#include "water/hydraulics/forest.hpp"
#include "water/search/linear_model.hpp"
#include "water/water_problem.hpp"

namespace skerry::water {

/// Simulated annealing of cost plus a self-adjusting price on the violation, one cooling at a time.
///
/// Parts that meet only at fixed heads each make their own move in every evaluation, and each
/// keeps or undoes it, so fifty parts take no more evaluations than one.
class Annealer {
 public:
  enum class Style {
    /// A chain in each SIMD lane makes random moves in the core, and the forest is sized exactly.
    blind,
    /// One chain makes many moves on the linear model, and the solver then judges their sum.
    guided,
  };

  /// Temperatures are in typical costs of a move, and a sweep is an evaluation for each pipe.
  struct Cooling {
    double hot = 1;
    double cold = 1;
    double sweeps = 1;
  };

  Annealer(const WaterProblem& problem, Style style);

  /// With a `region` of movable pipes of one part, that part's moves begin there, and a sweep is
  /// over those pipes alone.
  void begin(const Design& start, const Cooling& cooling, std::vector<std::size_t> region = {});
  [[nodiscard]] bool is_done() const { return step_ >= steps_; }
  /// Whether only some of the chains have had their trials evaluated.
  [[nodiscard]] bool is_mid_step() const { return evaluated_ > 0; }
  [[nodiscard]] std::size_t chains() const { return chains_.size(); }
  /// The evaluations of the cooling that was begun last.
  [[nodiscard]] double length() const { return static_cast<double>(steps_ * chains_.size()); }
  /// Where that cooling did best.
  [[nodiscard]] const Solution& found() const { return found_; }
  void step(Evaluator& evaluator, Random& random);

  const Moves& moves();
  /// Evaluates a design as it does its own, and adopts it.
  void try_design(Solution& solution, Evaluator& evaluator);

  /// Of all its coolings and migrants; it has failed until there is one.
  [[nodiscard]] const Solution& best() const { return best_; }
  /// The best of each part, put together.
  [[nodiscard]] const Design& record() const { return record_.design; }
  /// Whether a design from elsewhere is better, as a whole or in any part.
  bool adopt(const Solution& solution);

  void state(Archive& archive);

 private:
  struct Chain {
    Design design;
    std::vector<double> costs;  ///< By part.
    std::vector<double> violations;

    static void columns(Archive& archive, std::vector<Chain>& chains);
  };

  void prepare();
  [[nodiscard]] std::span<const std::size_t> region_in(std::size_t part) const;
  void evaluate(std::span<Solution> batch, Evaluator& evaluator);
  void propose(Random& random);
  void walk(std::size_t part, Design& design, double& allowance, Random& random);
  [[nodiscard]] double cost_of(const Move& move, const Design& design) const;
  void absorb(std::size_t chain, std::size_t lane);
  void keep_solved_state(std::size_t part);
  void begin_stage();
  bool offer_to_record(std::size_t part, const Design& design, double cost, double violation);
  void copy_part(std::size_t part, const Design& from, Design& to) const;
  [[nodiscard]] double energy(const Chain& chain, std::size_t part) const {
    return chain.costs[part] + prices_[part] * chain.violations[part];
  }

  const WaterProblem& problem_;
  const Sizing& sizing_;
  Style style_;
  std::vector<std::vector<std::size_t>> decisions_in_;  ///< By part.
  // Built at the first step, so that checking a job stays quick.
  std::optional<Forest> forest_;
  std::optional<Moves> moves_;
  std::optional<LinearModel> linear_;
  std::size_t tries_ = 0;  ///< On the linear model, within one step.

  Cooling cooling_;
  std::vector<std::size_t> region_;
  std::size_t step_ = 0;
  std::size_t steps_ = 0;
  std::vector<double> temperatures_;  ///< By part, in money.
  std::vector<double> prices_;        ///< Of a unit of violation, by part.
  std::vector<Chain> chains_;
  SolvedState solved_;  ///< Of a guided chain.
  std::vector<Solution> trials_;
  std::vector<double> allowances_;  ///< The rise in energy that each trial's parts may have.
  std::size_t evaluated_ = 0;
  Chain record_;
  bool record_is_unscored_ = false;
  Solution best_;
  Solution found_;
};

}  // namespace skerry::water
