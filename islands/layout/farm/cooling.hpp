#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "parts/mover.hpp"

namespace skerry {

/// One run of simulated annealing on single-point edits. Its first trials measure what a far move
/// costs, which sets the scale of the temperatures. It favours the kinds of edit whose accepted
/// trials change the cost most (Hustin and Sangiovanni-Vincentelli 1987), so steps shrink as it
/// cools.
class Cooling {
 public:
  /// With `echoes`, a trial may also repeat the offset between two other points.
  Cooling(const Problem& problem, bool echoes);

  /// `heat` is the first temperature, as a share of what a far move costs. `start` has not failed.
  /// With a `region`, only those points move, and the count stays.
  void begin(const Solution& start, std::size_t trials, double heat,
             std::vector<std::size_t> region = {});
  [[nodiscard]] bool is_busy() const { return left_ > 0; }
  /// One evaluation, while busy. Returns whether the current design changed.
  bool advance(Evaluator& evaluator, Random& random);
  [[nodiscard]] const Solution& current() const { return editor_.current(); }

  void state(Archive& archive);

 private:
  [[nodiscard]] bool is_possible(std::size_t kind) const;
  void reweigh();
  std::size_t drawn_kind(Random& random) const;
  const Solution* tried(std::size_t kind, Evaluator& evaluator, Random& random);
  std::optional<Point> echoed(Random& random);
  void measure(std::size_t kind, double rise);

  const Problem& problem_;
  const Layout& layout_;
  std::size_t kinds_;
  LayoutEditor editor_;
  Mover mover_;

  std::vector<std::size_t> region_;
  std::size_t left_ = 0;
  double heat_ = 0;
  std::vector<double> rises_;  ///< Of far moves, while the temperature is still 0.
  double temperature_ = 0;
  double decay_ = 1;  ///< Of the temperature, with each trial.
  std::size_t point_ = 0;
  std::size_t visits_left_ = 0;
  // For each kind of edit.
  std::vector<double> draws_;
  std::vector<double> changes_;
  std::vector<double> thresholds_;  ///< Cumulative chances.
};

}  // namespace skerry
