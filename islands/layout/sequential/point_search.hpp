#pragma once

#include <optional>

#include "layout/sequential/slope_search.hpp"
#include "parts/simplex.hpp"
#include "parts/subproblem.hpp"

namespace skerry {

enum class Solver { simplex, mutation, sqp, active_set, interior_point };

/// A short local search on one point of an editor's layout, which keeps every improvement.
class PointSearch {
 public:
  enum class Part { position, own, both };

  struct Turn {
    std::size_t point = 0;
    Part part = Part::position;
    /// At most, besides one for each own variable searched, which builds the simplex.
    std::size_t evaluations = 0;
    Solver solver = Solver::simplex;  ///< Only a simplex searches own variables.
  };

  PointSearch(const Problem& problem, LayoutEditor& editor);

  /// The editor's design has a score. Stays idle if there is nothing to search.
  void begin(const Turn& turn, Random& random);
  [[nodiscard]] bool is_busy() const { return made_ < turn_.evaluations; }
  /// One evaluation, while busy.
  void step(Evaluator& evaluator, Random& random);
  void stop() { turn_.evaluations = 0; }

  void state(Archive& archive);

 private:
  const Subproblem& part();
  void start_simplex(Random& random);
  [[nodiscard]] Design mutant(Random& random) const;
  [[nodiscard]] Point pushed_clear(Point place) const;
  const Solution& score(const Design& values, Evaluator& evaluator);

  const Problem& problem_;
  const Layout& layout_;
  LayoutEditor& editor_;
  Turn turn_;
  std::size_t made_ = 0;
  Simplex simplex_;
  SlopeSearch slopes_;
  std::optional<Subproblem> part_;  ///< Follows from the turn; made when first needed.
};

}  // namespace skerry
