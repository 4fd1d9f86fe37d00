#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "entries.hpp"
#include "layout/displacement/point_climb.hpp"
#include "parts/geometry.hpp"
#include "parts/own_variables.hpp"

namespace skerry {
namespace {

/// Moves a random point away from its nearest neighbours, and keeps a layout that is no worse
/// (Mayo and Zheng 2016, section II-B and table II).
class Tda final : public PointClimb {
 public:
  struct Settings {
    std::size_t neighbours = 2;
    double step = 1.05;
    double angle_noise = 30;
    double reversal_rate = 0.2;

    void declare(Options& options) {
      options.number("neighbours", neighbours, {1, 1000},
                     {"K, how many of the nearest points a point moves away from."});
      options.number("step", step, {1e-3, 1000},
                     {"The first standard deviation of a move's length, in spacings."});
      options.number("angle_noise", angle_noise, {0, 360},
                     {"The standard deviation of a move's direction, in degrees."});
      options.number("reversal_rate", reversal_rate, {0, 1},
                     {"p, the chance that a move goes towards the neighbours."});
    }
  };

  Tda(const Settings& settings, const Problem& problem)
      : PointClimb(problem),
        settings_(settings),
        first_step_(settings.step * safe_spacing(layout_)),
        steps_(layout_.count(), first_step_) {}

  void state(Archive& archive) override {
    archive.field("editor", editor_);
    archive.field("steps", steps_);
  }

 private:
  void move_a_point(Evaluator& evaluator, Random& random) override {
    const std::size_t point = random.index(layout_.count());
    const double angle = heading(point, random);
    const Point place = free_place(point, angle, std::abs(random.normal()) * steps_[point]);
    const Solution& trial = editor_.try_move(point, place, evaluator, varied_own(point, random));
    adapt(steps_[point], better(trial, editor_.current()));
    if (!better(editor_.current(), trial)) editor_.keep();
  }

  /// In radians.
  double heading(std::size_t point, Random& random) {
    const Point home = editor_.point(point);
    others_.clear();
    for (std::size_t i = 0; i < layout_.count(); ++i) {
      if (i != point) others_.emplace_back(squared_distance(home, editor_.point(i)), i);
    }
    const std::size_t nearest = std::min(settings_.neighbours, others_.size());
    std::partial_sort(others_.begin(), others_.begin() + nearest, others_.end());
    Point away;
    for (std::size_t k = 0; k < nearest; ++k) {
      away.x += home.x - editor_.point(others_[k].second).x;
      away.y += home.y - editor_.point(others_[k].second).y;
    }
    constexpr double kHalfTurn = std::numbers::pi;
    if (away.x == 0 && away.y == 0) return random.uniform(0, 2 * kHalfTurn);
    const double noise = random.normal() * settings_.angle_noise * kHalfTurn / 180;
    const double reversal = random.chance(settings_.reversal_rate) ? kHalfTurn : 0;
    return std::atan2(away.y, away.x) + noise + reversal;
  }

  /// Shortens a move until it is allowed. A point that is blocked stays.
  [[nodiscard]] Point free_place(std::size_t point, double angle, double length) const {
    constexpr int kTries = 20;
    constexpr double kShortening = 0.7;
    const Point home = editor_.point(point);
    Point shift = polar(length, angle);
    for (int tries = 0; tries < kTries; ++tries) {
      const Point place{home.x + shift.x, home.y + shift.y};
      if (editor_.is_free(place, point)) return place;
      shift = {kShortening * shift.x, kShortening * shift.y};
    }
    return home;
  }

  /// Now and then the point's own variables, with one drawn afresh. Otherwise empty.
  std::vector<double> varied_own(std::size_t point, Random& random) const {
    constexpr double kRate = 0.2;
    if (layout_.own_variables() == 0 || !random.chance(kRate)) return {};
    const auto held = own_values(layout_, editor_.current().design, point);
    std::vector<double> own(held.begin(), held.end());
    const std::size_t k = random.index(own.size());
    own[k] = random_value(own_variable(problem_, point, k), random);
    return own;
  }

  /// The papers give no rule. This one is steady at about one success in eight.
  void adapt(double& step, bool improved) const {
    constexpr double kGrowth = 2;
    constexpr double kShrinkage = 0.9;
    constexpr double kLeastShare = 0.01;
    constexpr double kMostShare = 10;
    step = std::min(step * (improved ? kGrowth : kShrinkage), kMostShare * first_step_);
    if (step < kLeastShare * first_step_) step = first_step_;
  }

  Settings settings_;
  double first_step_;                                   ///< m.
  std::vector<double> steps_;                           ///< Each point's standard deviation, m.
  std::vector<std::pair<double, std::size_t>> others_;  ///< Scratch.
};

}  // namespace

AlgorithmEntry tda_entry() {
  return algorithm_entry<Tda>(
      {.name = "tda",
       .summary = "Moves one point at a time away from its nearest neighbours",
       .source = "Wagner et al. 2013, as in Mayo and Zheng 2016, section II-B",
       .needs = {.layout = true}});
}

}  // namespace skerry
