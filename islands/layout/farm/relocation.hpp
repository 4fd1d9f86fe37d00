#pragma once

#include <cstddef>

#include "parts/mover.hpp"

namespace skerry {

/// Takes points of a layout out, the weaker the likelier, and puts each in the best of many other
/// places, even if that is worse than where it was. A descent should follow.
class Relocation {
 public:
  Relocation(const Problem& problem, std::size_t places)
      : layout_(*problem.layout()), places_(places), editor_(problem), mover_(layout_) {}

  void begin(const Solution& start, std::size_t points);
  [[nodiscard]] bool is_busy() const { return points_left_ > 0; }
  /// One evaluation, while busy.
  void advance(Evaluator& evaluator, Random& random);
  [[nodiscard]] const Solution& current() const { return editor_.current(); }

  void state(Archive& archive);

 private:
  void choose_point(Evaluator& evaluator, Random& random);
  std::optional<Point> drawn_place(Random& random);

  const Layout& layout_;
  std::size_t places_;
  LayoutEditor editor_;
  Mover mover_;

  std::size_t points_left_ = 0;
  std::size_t point_ = 0;
  std::size_t tried_ = 0;
  Point best_place_;
  double best_cost_ = 0;
};

}  // namespace skerry
