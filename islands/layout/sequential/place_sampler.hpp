#pragma once

#include <functional>
#include <vector>

#include "skerry/layout_editor.hpp"

namespace skerry {

/// Scores a few places for one more point of an editor's layout, which stays as it is. The new
/// point has the own variables of the last. A `begin` that finds no free place leaves it idle.
class PlaceSampler {
 public:
  /// The samples of `begin_symmetric`.
  struct Fan {
    std::size_t directions;
    double turn;  ///< Degrees from the best to the two beside it.
  };

  PlaceSampler(const Layout& layout, LayoutEditor& editor, Fan fan = {8, 15})
      : layout_(layout), editor_(editor), fan_(fan) {}

  /// The free ones among a bounded number of draws, up to `samples`.
  void begin(std::size_t samples, const std::function<Point()>& draw);
  void begin_anywhere(std::size_t samples, Random& random);
  /// The place with most room around it, of a few hundred on the site and its border.
  void begin_farthest(Random& random);
  /// Symmetric local search (Neshat's thesis, algorithm 3.4): a sample in each direction
  /// from the last point, from one to `1 + band` spacings away, and two more beside the best. If
  /// no direction is free the point goes anywhere.
  void begin_symmetric(double band, Random& random);
  /// Drops all the samples to come but the one of most `promise`. Only while busy.
  void keep_most_promising(const std::function<double(Point)>& promise);

  [[nodiscard]] bool is_busy() const { return !angles_.empty(); }
  /// The most samples still to come.
  [[nodiscard]] std::size_t left() const { return angles_.size() + (refines_ ? 2 : 0); }
  /// One evaluation, while busy. The sample lasts until the editor's next trial.
  const Solution& step(Evaluator& evaluator, Random& random);
  /// The best layout with the new point; failed if there is none.
  [[nodiscard]] const Solution& best() const { return best_; }

  void state(Archive& archive);

 private:
  void aim(double degrees, Random& random);
  void queue(Point place, double degrees = 0);

  const Layout& layout_;
  LayoutEditor& editor_;
  Fan fan_;
  std::vector<double> places_;  ///< x and y of the samples to come, last first.
  std::vector<double> angles_;  ///< Their directions, degrees.
  double band_ = 0;
  bool refines_ = false;  ///< Whether the two samples beside the best are still to come.
  Solution best_;
  double best_angle_ = 0;
};

/// Refuses a problem whose points may coincide.
void require_spacing(const Options& options, const Problem& problem);

}  // namespace skerry
