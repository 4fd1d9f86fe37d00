#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "skerry/solution.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// One run of Nelder and Mead's search, with the usual coefficients 1, 2, 1/2 and 1/2. It knows no
/// problem and no bounds, and evaluates nothing: after `start`, score `ask()` and `tell` the
/// result, for as long as you like. Whatever you do to a point to score it, such as clamping or
/// repair, counts as part of the objective. Its state can be saved between any two calls.
class Simplex {
 public:
  /// The first vertices are `origin`, and `origin` moved by `steps[i]` along each axis i. The
  /// first point asked for is `origin`; if you know its score, `tell` it at once.
  void start(std::vector<double> origin, std::span<const double> steps);
  [[nodiscard]] bool started() const { return !vertices_.empty(); }

  /// The point to score next. It stays the same until `tell`.
  [[nodiscard]] const std::vector<double>& ask() const { return trial_.design; }
  /// Reads only the costs and violation, ordered by `better`. `{}` marks a point as failed.
  void tell(const Solution& score);

  /// Whether the point to score next is the reflection with which an iteration begins.
  [[nodiscard]] bool begins_iteration() const { return move_ == Move::reflect; }

  /// The best point told since `start`, as `design`, with its score. Failed until there is one.
  [[nodiscard]] const Solution& best() const;
  /// Whether every vertex is within `tolerance` of the best on every axis.
  [[nodiscard]] bool has_collapsed(double tolerance) const;

  void state(Archive& archive);

 private:
  enum class Move { score_vertex, reflect, expand, contract_outside, contract_inside };

  void take_vertex();
  void take_reflection();
  void replace_worst(Solution& newcomer);
  void shrink();
  void add_up_vertices();
  void try_move(Move move, double reach);

  std::vector<Solution> vertices_;  ///< Those that have a score come first, best to worst.
  std::size_t scored_ = 0;
  std::vector<double> sum_;  ///< Of the vertices, so that a move takes linear time.
  std::size_t replacements_ = 0;
  Move move_ = Move::score_vertex;
  Solution trial_;
  Solution reflection_;
};

}  // namespace skerry
