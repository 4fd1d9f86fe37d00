#pragma once

#include <vector>

#include "skerry/layout_editor.hpp"

namespace skerry {

/// The third stage of 3s-MDE (Wilson et al. 2018, section 3.1.3). It offers places on the border to
/// random points. Then it nudges many distant points at once, and judges each by the yield of its
/// surroundings.
class Refinement {
 public:
  /// `border_places` are spread evenly along the border of a site that is no plain rectangle.
  Refinement(const Problem& problem, std::size_t border_places);

  void restart();
  /// One evaluation, in search of a layout better than `best`, which must not have failed. Returns
  /// the best since the restart.
  const Solution& step(const Solution& best, Evaluator& evaluator, Random& random);

  void state(Archive& archive);

 private:
  bool try_border(Evaluator& evaluator, Random& random);
  void try_nudges(Evaluator& evaluator, Random& random);
  void nudge(Design& design, std::size_t point, Random& random) const;
  void keep_if_better(Evaluator& evaluator);

  const Layout& layout_;
  std::size_t border_places_;
  LayoutEditor editor_;
  Solution base_;
  std::vector<double> shares_;  ///< Of the base.
  std::size_t places_tried_ = 0;
  Design promising_;  ///< The nudges that paid, if they are still to be scored by themselves.
};

}  // namespace skerry
