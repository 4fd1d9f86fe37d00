#pragma once

#include "layout/farm/descent.hpp"
#include "layout/farm/polish_settings.hpp"

namespace skerry {

/// The descents that judge a start or a hop: on a stand-in first, if the settings ask for one, and
/// then on the model. Each is dropped as soon as it seems unable to beat the layout it came from.
class TrialDescent {
 public:
  TrialDescent(const PolishSettings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), descent_(problem, settings.memory) {}

  /// `origin` is what a hop came from, and has failed for a start.
  void begin(Design start, double widening, const Solution& origin);
  /// One evaluation. Returns whether `current` is now a result, and not a stand-in's score.
  bool advance(Evaluator& evaluator, Random& random);
  /// Passes on to the next model if it is time. Returns false if the trial is over. It may end
  /// `allowance` behind `base`, and only one that nears the `best` is taken to its end.
  bool goes_on(const Solution& base, double allowance, const Solution& best);

  [[nodiscard]] const Solution& current() const { return descent_.current(); }
  [[nodiscard]] bool is_exact() const { return !descent_.is_coarse() && descent_.widening() == 1; }

  /// Its fields lie among the search's own.
  void state(Archive& archive);

 private:
  [[nodiscard]] bool has_ended(double tolerance, double shortfall) const;
  [[nodiscard]] double coarse_error() const;
  bool goes_on_coarse(double allowance);

  const PolishSettings& settings_;
  const Problem& problem_;
  Descent descent_;
  Solution coarse_origin_;  ///< With the coarse model's score, once it has one.
  bool is_hop_ = false;
};

}  // namespace skerry
