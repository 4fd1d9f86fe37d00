#pragma once

#include "parts/problem_view.hpp"
#include "skerry/layout.hpp"

namespace skerry {

/// A problem seen through a square in the middle of its site, which is the share of `points`
/// points. It confines a search to that square; the whole problem does the evaluating.
class SubSite final : public ProblemView {
 public:
  SubSite(const Problem& whole, std::size_t points);

  [[nodiscard]] const Layout* layout() const override { return &layout_; }
  [[nodiscard]] Extras extras() const override { return whole_.extras(); }
  [[nodiscard]] Prices prices() const override { return whole_.prices(); }
  /// Points that do not fit may leave the square.
  void repair(Design& design, Random& random) const override { whole_.repair(design, random); }

 private:
  const Problem& whole_;
  Layout layout_;
};

}  // namespace skerry
