#pragma once

#include <vector>

#include "parts/quasi_newton.hpp"
#include "skerry/layout_editor.hpp"

namespace skerry {

/// Quasi-Newton descent on the position of one point, with slopes by forward differences. The
/// methods differ in how they treat the other points and the site's edge (Neshat's thesis, section
/// 2.2.8.5). It evaluates nothing: score `ask()`, which is a free place, and `tell` the result.
class SlopeSearch {
 public:
  enum class Method {
    sqp,             ///< Each step is the model's best within all the linearised limits.
    active_set,      ///< Long steps that heed the limits touched, and stop at the next one met.
    interior_point,  ///< A logarithmic barrier, weaker at each step, keeps the point off them.
  };

  SlopeSearch(const Layout& layout, const LayoutEditor& editor)
      : layout_(layout), editor_(editor) {}

  /// The editor's design has a score, and only `point` may change until the search ends.
  void begin(Method method, std::size_t point);
  [[nodiscard]] bool is_stuck() const { return phase_ == kStuck; }
  [[nodiscard]] Point ask() const { return point_at(trial_, 0); }
  void tell(const Solution& score);

  void state(Archive& archive);

 private:
  /// Phases 0 and 1 measure the slope along that axis.
  static constexpr std::size_t kStepping = 2;
  static constexpr std::size_t kStuck = 3;

  [[nodiscard]] std::vector<StepLimit> limits() const;
  [[nodiscard]] std::vector<double> barrier_step() const;
  [[nodiscard]] double barrier_rise() const;
  void probe(std::size_t axis);
  void aim();
  void place_trial();

  const Layout& layout_;
  const LayoutEditor& editor_;
  Method method_ = Method::sqp;
  std::size_t point_ = 0;
  std::size_t phase_ = kStuck;
  QuasiNewton model_{4};
  Solution base_;              ///< Its design is the point's x and y.
  std::vector<double> trial_;  ///< x and y.
  // Slopes and steps are per spacing and in spacings.
  std::vector<double> slope_;
  std::vector<double> step_;
  std::vector<double> last_place_;  ///< Empty before the first step.
  std::vector<double> last_slope_;
  double barrier_ = 0;  ///< Its weight, in units of cost.
};

}  // namespace skerry
