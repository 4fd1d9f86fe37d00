#pragma once

#include "layout/sequential/pair_survey.hpp"
#include "layout/sequential/place_sampler.hpp"
#include "layout/sequential/point_search.hpp"

namespace skerry {

/// How each point is placed and refined. Sections and algorithms are those of Neshat's thesis.
struct Recipe {
  enum class Sampling {
    normal,     ///< At normal offsets from the last point (algorithm 2.3).
    sector,     ///< In the sector on either side of it (algorithm 2.4).
    row,        ///< A first row through the sector, unrefined, then as `sector` (algorithm 2.5).
    row_apart,  ///< That row, then wherever there is most room (section 2.2.8.5.3).
    symmetric,  ///< In eight directions (algorithm 3.4).
    uniform,    ///< Anywhere on the site (NM_Unif2D, section 2.1.5.3).
  };
  enum class Tuning {
    each,     ///< Every point's own variables are tuned after its position (algorithm 3.3).
    first,    ///< Only the first point's are, and the others inherit them.
    by_gain,  ///< Own variables or position, by what has been paying (algorithm 3.4).
  };

  Sampling sampling = Sampling::normal;
  std::size_t samples = 3;
  Solver solver = Solver::simplex;
  std::size_t evaluations = 20;  ///< Of the solver, for each position.
  Tuning tuning = Tuning::each;
  std::size_t own_evaluations = 50;
  std::size_t row_samples = 10;
  double deviation = 2;  ///< In spacings.
  double band = 1.4;     ///< In spacings.

  [[nodiscard]] bool has_row() const {
    return sampling == Sampling::row || sampling == Sampling::row_apart;
  }
  [[nodiscard]] bool has_sector() const { return has_row() || sampling == Sampling::sector; }
  /// The keys that matter to this recipe.
  void declare(Options& options);
};

/// Grows an editor's layout one point at a time, until it is complete or an evaluation fails.
class Builder {
 public:
  Builder(const Recipe& recipe, const Problem& problem, LayoutEditor& editor);

  /// Goes on from `start`, which has a point at least, to `count` points.
  void begin(Design start, std::size_t count, const Sector& sector = {});
  /// The same from one point.
  void begin_at(Point first, std::size_t count, const Sector& sector = {});
  [[nodiscard]] bool is_busy() const { return stage_ != Stage::done; }
  /// One evaluation, while busy.
  void step(Evaluator& evaluator, Random& random);

  void state(Archive& archive);

 private:
  /// What is under way.
  enum class Stage { start, place, refine, tune, done };

  void advance(Random& random);
  void place(Random& random);
  void sample_sector(std::size_t samples, bool both_sides, Random& random);
  void refine(Random& random);
  void tune(Random& random);
  [[nodiscard]] bool yields_enough() const;

  Recipe recipe_;
  const Problem& problem_;
  const Layout& layout_;
  LayoutEditor& editor_;
  PlaceSampler sampler_;
  PointSearch search_;
  Stage stage_ = Stage::done;
  Design start_;
  std::size_t count_ = 0;
  Sector sector_;
  bool in_first_row_ = false;
  double lone_cost_ = 0;    ///< Of the first point alone.
  double cost_before_ = 0;  ///< Of the layout without its newest point.
  Solution before_turn_;
  bool tuning_pays_ = true;
  bool refining_pays_ = true;
  bool tunes_ = false;  ///< Whether the newest point's own variables get a turn.
};

}  // namespace skerry
