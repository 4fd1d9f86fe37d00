#pragma once

#include <cmath>
#include <optional>

#include "layout/farm/lattice_search.hpp"
#include "layout/farm/pairwise_annealer.hpp"
#include "layout/farm/polish_settings.hpp"
#include "layout/farm/region_search.hpp"
#include "layout/farm/relocation.hpp"

namespace skerry {

/// Makes the designs that basin hopping descends from: new starts, and hops from a base.
class Hopper {
 public:
  /// A `search` takes the place of random disturbances.
  Hopper(const PolishSettings& settings, const Problem& problem,
         std::optional<RegionSearch> search);

  /// `number` counts the line's starts from 1.
  void begin_start(std::size_t number, Evaluator& evaluator, Random& random);
  /// Learns where the descent from the last design ended.
  void note_end(const Solution& found);
  /// `donor` is a migrant, or empty. The evaluator is only charged.
  void begin_hop(const Solution& base, const Design& best, const Design& donor,
                 Evaluator& evaluator, Random& random);
  [[nodiscard]] bool is_busy() const { return stage_ != Stage::done; }
  /// One evaluation, while busy.
  void advance(Evaluator& evaluator, Random& random);

  /// Once it is no longer busy, and within the same step: the design, and how much wider the wakes
  /// should be at first.
  Design take_design() { return std::move(design_); }
  [[nodiscard]] double widening() const { return widening_; }

  /// Its fields lie among the search's own.
  void state(Archive& archive);

 private:
  enum class Stage { done, lattices, sketch, relocation };

  void finish(Design design, double widening = 1);
  void finish_repaired(Design design, double widening, Random& random);
  void reshape_table(PairTable& table, Evaluator& evaluator, Random& random);
  double drawn_widening(Random& random) const;

  const PolishSettings& settings_;
  const Problem& problem_;
  Stage stage_ = Stage::done;
  std::optional<LatticeSearch> lattices_;
  std::optional<PairwiseAnnealer> sketch_;
  std::optional<Relocation> relocation_;
  std::optional<RegionSearch> search_;
  // Ripple and tilt of the table of pairs, for the start in hand and for the best so far.
  std::vector<double> tried_shape_;
  std::vector<double> best_shape_;
  double best_start_ = HUGE_VAL;
  Design design_;
  double widening_ = 1;
};

}  // namespace skerry
