#pragma once

#include <vector>

#include "skerry/layout_editor.hpp"
#include "skerry/options.hpp"

namespace skerry {

/// The discrete and the continuous local search of Neshat's thesis (section 2.4.7.1) on an
/// editor's layout. A sweep visits the points in random order, tries eight steps for each in a
/// row, which is cheapest, and keeps every improvement. Steps to no free place cost nothing.
class Walk {
 public:
  enum class Kind {
    discrete,    ///< To the eight cells around, until a sweep gains under 0.001 %.
    continuous,  ///< Normal steps that shrink linearly, for a fixed number of sweeps.
  };

  /// Of the continuous search.
  struct Settings {
    double step = 0.4;
    std::size_t sweeps = 20;

    void declare(Options& options);
  };

  Walk(const Settings& settings, const Layout& layout, LayoutEditor& editor);

  /// The editor's design has a score. Stays idle if no point can move.
  void begin(Kind kind, Random& random);
  [[nodiscard]] bool is_busy() const { return !points_.empty(); }
  /// One evaluation, while busy.
  void step(Evaluator& evaluator, Random& random);

  void state(Archive& archive);

 private:
  void begin_sweep(Random& random);
  void draw_directions(Random& random);
  Point offset(int direction, Random& random) const;
  bool find_trial(Random& random);

  Settings settings_;
  double spacing_;
  double pitch_;
  LayoutEditor& editor_;
  Kind kind_ = Kind::discrete;
  std::size_t sweep_ = 0;
  Solution before_sweep_;
  std::vector<std::size_t> points_;  ///< Left in this sweep; the last is being moved.
  std::vector<int> directions_;      ///< Left for that point.
  Point trial_;
};

}  // namespace skerry
