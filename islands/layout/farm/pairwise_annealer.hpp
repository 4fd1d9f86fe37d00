#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "layout/farm/pair_table.hpp"
#include "skerry/evaluator.hpp"
#include "skerry/layout.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// Anneals a layout on the table of pairs. A trial costs under a microsecond, and it finds the rows
/// and gaps that a descent then has only to tune.
class PairwiseAnnealer {
 public:
  /// `sweeps` is the number of trials for each point that moves.
  PairwiseAnnealer(const Problem& problem, std::size_t sweeps, PairTable::Source source);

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

  PairTable& table() { return table_; }

  void state(Archive& archive);

 private:
  [[nodiscard]] std::size_t stages() const;
  void anneal(std::size_t trials, double temperature, double last, Random& random);
  void show(std::size_t point);
  float gain_at(std::size_t point, Point place, float least);

  const Problem& problem_;
  const Layout& layout_;
  std::size_t sweeps_;
  PairTable table_;
  PairLookup lookup_;  ///< Scratch.

  Solution current_;
  std::vector<std::size_t> moving_;
  std::size_t stages_left_ = 0;
  bool is_mirrored_ = false;
};

}  // namespace skerry
