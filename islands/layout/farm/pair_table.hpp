#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "layout/farm/pair_lookup.hpp"
#include "skerry/evaluator.hpp"
#include "skerry/layout.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// What two points gain by each other, on a square grid of their offsets. The sum over a layout's
/// pairs misses what three points do together, but takes a few nanoseconds a pair.
class PairTable {
 public:
  static constexpr double kCellsPerSpacing = 6;

  /// Where the gains come from: `Problem::pair_gain`, or the problem's `PairModel` if it has one.
  enum class Source { one_by_one, together };

  /// Other points screen a pair from each other, which the sum over pairs misses. That weakens near
  /// pairs and fine ripples most, by amounts that depend on the sea and the site.
  struct Shape {
    double ripple = 1;  ///< The share that is kept of detail finer than about half the spacing.
    double tilt = 0;    ///< Gains are weighted by their distance to this power.
  };

  PairTable(const Problem& problem, Source source);

  /// Returns the nominal seconds that it takes.
  double reshape(Shape shape);

  [[nodiscard]] bool is_paid() const { return rows_paid_ > reach_; }
  /// Charges the epoch for more rows, a step's worth at most, and makes them.
  void pay(Evaluator& evaluator);

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] double pitch() const { return pitch_; }  ///< m
  /// The cells on each side of no offset.
  [[nodiscard]] std::size_t reach() const { return reach_; }
  [[nodiscard]] std::size_t width() const { return 2 * reach_ + 1; }

  [[nodiscard]] std::pair<float, float> in_cells(Point place) const;
  /// With a slot for each point of the design.
  PairLookup lookup(const Design& design);
  /// Nominal seconds for this many calls of `PairLookup::gain_at`, and the trials that make them.
  [[nodiscard]] double seconds_for(std::size_t trials) const;

  /// The rows themselves are made again.
  void state(Archive& archive);

 private:
  void tabulate();
  [[nodiscard]] std::vector<float> shaped() const;

  const Problem& problem_;
  const Layout& layout_;
  const PairModel* model_;
  double pitch_;
  std::size_t reach_;
  std::vector<float> gains_;  ///< Row after row, from the south-west.
  std::optional<Shape> shape_;
  std::vector<float> shaped_;  ///< Empty until it is needed.
  // Of the northern half, which the southern one repeats.
  std::size_t rows_made_ = 0;
  std::size_t rows_paid_ = 0;
};

}  // namespace skerry
