#pragma once

#include <cstddef>
#include <vector>

#include "parts/quasi_newton.hpp"
#include "skerry/evaluator.hpp"
#include "skerry/random.hpp"

namespace skerry {

/// Feasible sequential quadratic programming, one evaluation at a time. Each step minimises a
/// quasi-Newton model within the bounds and the linearised spacing of near pairs. Distance is
/// convex, so a step that keeps the linearised spacing keeps the true one, and points slide along
/// each other and along the site's edge without ever becoming infeasible.
class Descent {
 public:
  Descent(const Problem& problem, std::size_t memory);

  /// With a `widening` above 1 it descends on that stand-in, and its scores are no results.
  void begin(Design start, double widening = 1);
  /// The same, on the problem's coarse model.
  void begin_coarse(Design start);
  /// Goes on from the current design on the problem's own model, with the curvature it has learned.
  void leave_coarse();
  /// Makes one evaluation. Call it only between `begin` and `is_stuck`.
  void advance(Evaluator& evaluator, Random& random);

  /// Whether no step makes progress, or none was begun.
  [[nodiscard]] bool is_stuck() const { return trial_.design.empty(); }
  [[nodiscard]] const Solution& current() const { return current_; }
  [[nodiscard]] double widening() const { return widening_; }
  [[nodiscard]] bool is_coarse() const { return is_coarse_; }
  /// How much the cost fell over the last `steps` steps; infinite until there are that many.
  [[nodiscard]] double recent_gain(std::size_t steps) const;

  void state(Archive& archive);

 private:
  [[nodiscard]] std::vector<StepLimit> limits_at(const Design& design) const;
  void learn(const std::vector<double>& gradient, std::vector<StepLimit>& limits);
  void aim(std::vector<StepLimit> limits, Random& random);
  void shorten(Random& random);
  void place_trial(Random& random);

  const Problem& problem_;
  /// Each variable's longest move in one step. Steps and gradients are in these units.
  std::vector<double> reach_;

  double widening_ = 1;
  bool is_coarse_ = false;
  QuasiNewton model_;
  Solution current_;
  Solution trial_;
  std::vector<double> gradient_;
  std::vector<double> direction_;
  double length_ = 0;  ///< Of the trial, as a share of `direction_`.
  std::size_t cuts_ = 0;
  std::vector<std::size_t> active_ids_;  ///< Ascending.
  std::vector<double> multipliers_;
  std::vector<double> recent_costs_;
};

}  // namespace skerry
