#pragma once

#include <vector>

#include "skerry/algorithm.hpp"
#include "skerry/layout_editor.hpp"

namespace skerry {

/// One layout, drawn at random and then improved a point at a time. A better migrant replaces it.
class PointClimb : public Algorithm {
 public:
  void step(Evaluator& evaluator, Random& random) final {
    if (!editor_.current().failed()) return move_a_point(evaluator, random);
    editor_.start(problem_.random_design(random), evaluator);
  }

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) final {
    return best_of({&editor_.current(), 1}, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) final {
    if (!better(migrant, editor_.current())) return false;
    editor_.adopt(migrant);
    return true;
  }

 protected:
  explicit PointClimb(const Problem& problem)
      : problem_(problem), layout_(*problem.layout()), editor_(problem) {}

  /// Makes exactly one evaluation.
  virtual void move_a_point(Evaluator& evaluator, Random& random) = 0;

  const Problem& problem_;
  const Layout& layout_;
  LayoutEditor editor_;
};

}  // namespace skerry
