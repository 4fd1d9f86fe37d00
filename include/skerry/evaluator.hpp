#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "skerry/problem.hpp"
#include "skerry/solution.hpp"

namespace skerry {

/// An algorithm's only way to the problem's objectives. It turns them into costs, marks failures,
/// and shows each evaluation to the engine, which counts and records it.
class Evaluator {
 public:
  enum class Kind { plain, with_gradient, edit, approximate, approximate_with_gradient };
  using Observer = std::function<void(const Solution&, Kind)>;
  /// A delegate takes the place of `Problem::evaluate_batch`, and gets the arguments of `evaluate`.
  using Delegate = std::function<void(std::span<Solution>, std::span<const Solution>)>;
  enum class Descent { from_parent, afresh, borrowed };
  /// The solution is the parent or the donor, and null for a fresh start.
  using DescentObserver = std::function<void(Descent, const Solution*)>;

  explicit Evaluator(Problem& problem, Observer observer = {}, Delegate delegate = {});

  /// Returns how many more evaluations this step may make. It is at least 1 when a step begins.
  [[nodiscard]] std::size_t room() const { return room_; }
  /// Whoever drives the algorithm calls this before each step.
  void set_room(std::size_t evaluations) { room_ = evaluations; }

  /// Fills in the costs and violation. Prefer whole batches: the engine may share them out.
  /// `later` are designs that the next steps will surely ask for, which spare ranks may start on.
  void evaluate(std::span<Solution> batch, std::span<const Solution> later = {});
  void evaluate(Solution& solution) { evaluate({&solution, 1}); }
  /// Makes one evaluation, and writes the gradient of `costs[0]`.
  void evaluate_with_gradient(Solution& solution, std::vector<double>& gradient);

  /// Makes one evaluation of a surrogate, which the run counts but keeps no value of. Never offer
  /// the solution as an emigrant. The step must make no other evaluation.
  void approximate(Solution& solution, const Approximation& approximation);
  void approximate_with_gradient(Solution& solution, const Approximation& approximation,
                                 std::vector<double>& gradient);

  /// Evaluates with `model` in place of `Problem::evaluate_batch`, for a search that is written for
  /// one problem. `model` may complete the designs before it scores them.
  void evaluate_by(const std::function<void(std::span<Solution>)>& model,
                   std::span<Solution> batch);

  /// Counts other work towards the epoch, in nominal seconds (see `Prices`). Only a step that
  /// always makes exactly one evaluation may do so, or the room would move the epoch's end.
  void charge(double seconds) { charged_ += seconds; }
  /// Whoever drives the algorithm calls this after each step, to collect what the step charged.
  double take_charges() { return std::exchange(charged_, 0); }

  // These three tell the run's lineage where designs come from, and never change a search. Call
  // them when that changes, not for each evaluation. A search that calls none of them continues
  // the line of the best design that it has found or accepted.

  /// The designs that follow are made from this evaluated solution, an own one or a migrant.
  void descend_from(const Solution& parent) const { tell(Descent::from_parent, &parent); }
  /// The designs that follow have no parent.
  void start_afresh() const { tell(Descent::afresh, nullptr); }
  /// Until the next of these three calls, the designs that follow are the present line's with
  /// parts of this migrant, so their gain goes to the island that found the migrant.
  void borrow_from(const Solution& donor) const { tell(Descent::borrowed, &donor); }
  /// Whoever drives the algorithm may listen to those calls.
  void observe_descent(DescentObserver observer) { descent_observer_ = std::move(observer); }

 private:
  friend class LayoutEditor;

  void tell(Descent descent, const Solution* relative) const {
    if (descent_observer_) descent_observer_(descent, relative);
  }
  void use_room(std::size_t evaluations);
  void begin(Solution& solution);
  void finish(Solution& solution, std::vector<double>& gradient, Kind kind) const;
  void finish(Solution& solution, Kind kind) const;

  Problem& problem_;
  Observer observer_;
  Delegate delegate_;
  DescentObserver descent_observer_;
  std::size_t room_ = 0;
  double charged_ = 0;
};

}  // namespace skerry
