#pragma once

#include <optional>
#include <vector>

#include "parts/lattice.hpp"
#include "skerry/layout_editor.hpp"

namespace skerry {

/// The first stage of 3s-MDE (Wilson et al. 2018, section 3.1.1): a layout yields what its points
/// would alone, less what each pair within 3.5 spacings loses when it stands by itself.
class PairSurrogate {
 public:
  /// The layout must be one that can be scored with points missing.
  explicit PairSurrogate(const Problem& problem);

  [[nodiscard]] bool is_complete() const;
  /// One evaluation, of a lone point or a pair. The model must not be complete.
  void probe(Evaluator& evaluator, Random& random);

  /// What two points lose together when one is `offset` from the other.
  [[nodiscard]] double pair_loss(Point offset) const;
  /// The yield of `points`, which are on `lattice`.
  [[nodiscard]] double yield(const Lattice& lattice, const Design& points) const;

  void state(Archive& archive);

 private:
  [[nodiscard]] double ring_loss(std::size_t ring, double half_turns) const;
  [[nodiscard]] Design next_pair(Random& random) const;
  std::optional<double> measure(Design design, Evaluator& evaluator);
  void record(std::optional<double> loss);

  const Layout& layout_;
  bool has_shares_;
  double spacing_;
  Site neighbourhood_;   ///< Holds the offsets that can matter.
  LayoutEditor editor_;  ///< Holds nothing from step to step.

  Design lone_;  ///< Empty until a lone point has been scored.
  double lone_yield_ = 0;
  std::vector<double> losses_;  ///< Ring after ring, each over half a turn.
  Design pair_;                 ///< The next to score.
};

}  // namespace skerry
