#pragma once

#include <optional>
#include <vector>

#include "parts/problem_view.hpp"
#include "skerry/layout.hpp"

namespace skerry {

/// Indices into a design, in rising order.
using Group = std::vector<std::size_t>;

/// `count` indices from `first` on.
Group run_of(std::size_t first, std::size_t count);

/// Some of a problem's variables, while the others keep their values in a context. It tells a
/// search their bounds and repairs them; the whole problem does the evaluating. A group holds all
/// the positions of a layout, or one, or none.
class Subproblem final : public ProblemView {
 public:
  /// `context` is a repaired design. It outlives this, and may change within the group.
  Subproblem(const Problem& whole, const Design& context, Group group);

  [[nodiscard]] Design extract(const Design& design) const;
  /// Makes `design` the context with these values in the group.
  void embed(const Design& values, Design& design) const;
  /// Whether all of the group belongs to one point of a layout.
  [[nodiscard]] bool is_one_point() const { return point_.has_value(); }

  void repair(Design& values, Random& random) const override;
  [[nodiscard]] const Layout* layout() const override { return points_ ? &*points_ : nullptr; }

 private:
  [[nodiscard]] Point free_place(Point wanted) const;

  const Problem& whole_;
  const Design& context_;
  Group group_;
  std::optional<std::size_t> point_;
  std::optional<Layout> points_;  ///< If the group is all the positions.
};

}  // namespace skerry
