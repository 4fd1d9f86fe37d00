#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "layout/farm/pair_lookup.hpp"
#include "skerry/evaluator.hpp"
#include "skerry/layout.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// Anneals a layout on the sum of its pairs' gains (`Problem::pair_gain`), read from a table. The
/// sum misses what three points do together, but a trial costs under a microsecond, and it finds
/// the rows and gaps that a descent then has only to tune.
class PairwiseAnnealer {
 public:
  /// `sweeps` is the number of trials for each point that moves.
  PairwiseAnnealer(const Problem& problem, std::size_t sweeps);

  /// Places anew the `moving` points of a feasible design that are nearest to a random one.
  void begin(Design design, std::size_t moving, Random& random);
  /// Places all points anew, as twins that a half turn of the site exchanges. A pair gains the same
  /// either way round, so that halves the search and keeps many of the best layouts. Returns false,
  /// having begun nothing, if the site is too lopsided or too full.
  bool begin_mirrored(Design design, Random& random);
  [[nodiscard]] bool is_busy() const { return stages_left_ > 0; }
  /// Works for a short while, and then makes one evaluation, of the layout as it stands.
  void advance(Evaluator& evaluator, Random& random);
  [[nodiscard]] const Design& design() const { return current_.design; }

  void state(Archive& archive);

 private:
  [[nodiscard]] std::size_t stages() const;
  void tabulate();
  void anneal(std::size_t trials, Random& random);
  [[nodiscard]] std::pair<float, float> in_cells(Point place) const;
  void show(std::size_t point);
  float gain_at(std::size_t point, Point place, float least);

  const Problem& problem_;
  const Layout& layout_;
  std::size_t sweeps_;
  double pitch_;       ///< Of the table, m.
  std::size_t reach_;  ///< Its cells on each side of no offset.
  std::vector<float> table_;
  std::size_t rows_made_ = 0;  ///< Of its northern half. Not saved, and so made again.
  PairLookup lookup_;          ///< Scratch.

  std::size_t rows_paid_ = 0;
  Solution current_;
  std::vector<std::size_t> moving_;
  std::size_t stages_left_ = 0;
  bool is_mirrored_ = false;
};

}  // namespace skerry
