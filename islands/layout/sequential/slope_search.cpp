#include "layout/sequential/slope_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace skerry {
namespace {

// All in spacings.
constexpr double kProbe = 0.01;  ///< Wide enough for a model in single precision.
constexpr double kFirstStep = 0.5;
constexpr double kLongestStep = 2;
constexpr double kShortestStep = 1e-3;
/// Nearer than this a limit is touched. The barrier stands this far behind the limit, since a
/// search may start on one.
constexpr double kTouch = 0.01;
/// Kept from other points, because the model's steps are not exact.
constexpr double kClearance = 1e-3;

double along(const StepLimit& limit, const std::vector<double>& step) {
  return limit.coefficient[0] * step[0] + limit.coefficient[1] * step[1];
}

double length_of(const std::vector<double>& vector) { return std::hypot(vector[0], vector[1]); }

void scale(std::vector<double>& vector, double factor) {
  for (double& entry : vector) entry *= factor;
}

}  // namespace

void SlopeSearch::begin(Method method, std::size_t point) {
  method_ = method;
  point_ = point;
  const Point place = editor_.point(point);
  base_ = {{place.x, place.y}, editor_.current().costs, editor_.current().violation};
  model_.forget();
  last_place_.clear();
  barrier_ = 0;
  probe(0);
}

void SlopeSearch::probe(std::size_t axis) {
  if (axis == 0) slope_.assign(2, 0);
  for (phase_ = axis; phase_ < kStepping; ++phase_) {
    for (const double offset : {kProbe, -kProbe}) {
      trial_ = base_.design;
      trial_[phase_] += offset * layout_.spacing();
      if (editor_.is_free(ask(), point_)) return;
    }
  }
  aim();
}

void SlopeSearch::tell(const Solution& score) {
  const bool is_usable = score.violation <= base_.violation;
  const double rise = is_usable ? score.costs[0] - base_.costs[0] : 0;
  if (phase_ < kStepping) {
    slope_[phase_] = rise / (trial_[phase_] > base_.design[phase_] ? kProbe : -kProbe);
    return probe(phase_ + 1);
  }
  if (!is_usable || rise + barrier_rise() >= 0) {
    scale(step_, 0.3);
    return place_trial();
  }
  last_place_ = std::exchange(base_, {trial_, score.costs, score.violation}).design;
  last_slope_ = slope_;
  probe(0);
}

std::vector<StepLimit> SlopeSearch::limits() const {
  const Point here = point_at(base_.design, 0);
  const double spacing = layout_.spacing();
  std::vector<StepLimit> near;
  for (const Wall& wall : layout_.site().walls_near(here, kLongestStep * spacing)) {
    near.push_back({0, {0, 1}, {wall.normal.x, wall.normal.y}, wall.distance / spacing});
  }
  for (std::size_t i = 0; i < editor_.count(); ++i) {
    const Point other = editor_.point(i);
    const double apart = std::sqrt(squared_distance(here, other));
    if (i == point_ || apart == 0 || apart > (1 + kLongestStep) * spacing) continue;
    near.push_back({0,
                    {0, 1},
                    {(here.x - other.x) / apart, (here.y - other.y) / apart},
                    std::max(apart / spacing - 1, 0.0) - kClearance});
  }
  return near;
}

/// Newton's step on the model plus the barrier, whose curvature is known exactly.
std::vector<double> SlopeSearch::barrier_step() const {
  std::vector<StepLimit> none;
  const double first_scale = kFirstStep / std::max(length_of(slope_), 1e-150);
  // Columns of the inverse Hessian, to which each limit adds by Sherman and Morrison's formula.
  std::array inverse{model_.step({-1, 0}, none, first_scale),
                     model_.step({0, -1}, none, first_scale)};
  std::array force{-slope_[0], -slope_[1]};
  for (const StepLimit& limit : limits()) {
    const double gap = limit.slack + kTouch;
    const double stiffness = barrier_ / (gap * gap);
    const std::vector<double> response{along(limit, inverse[0]), along(limit, inverse[1])};
    const double weight = stiffness / (1 + stiffness * along(limit, response));
    for (std::size_t i = 0; i < 2; ++i) {
      force[i] += barrier_ * limit.coefficient[i] / gap;
      for (std::size_t j = 0; j < 2; ++j) inverse[i][j] -= weight * response[i] * response[j];
    }
  }
  return {inverse[0][0] * force[0] + inverse[1][0] * force[1],
          inverse[0][1] * force[0] + inverse[1][1] * force[1]};
}

double SlopeSearch::barrier_rise() const {
  if (barrier_ == 0) return 0;
  double rise = 0;
  for (const StepLimit& limit : limits()) {
    rise -= barrier_ * std::log1p(along(limit, step_) / (limit.slack + kTouch));
  }
  return rise;
}

void SlopeSearch::aim() {
  if (!last_place_.empty()) {
    model_.learn({(base_.design[0] - last_place_[0]) / layout_.spacing(),
                  (base_.design[1] - last_place_[1]) / layout_.spacing()},
                 {slope_[0] - last_slope_[0], slope_[1] - last_slope_[1]});
  }

  std::vector<StepLimit> heeded;
  std::vector<StepLimit> blocking;
  for (const StepLimit& limit : limits()) {
    const bool is_heeded =
        method_ == Method::sqp || (method_ == Method::active_set && limit.slack < kTouch);
    (is_heeded ? heeded : blocking).push_back(limit);
  }
  if (method_ == Method::interior_point) {
    // It stays strong enough to hold the point off the true limit.
    const double push = length_of(slope_);
    barrier_ = last_place_.empty() ? 0.1 * push : std::max(0.3 * barrier_, 2 * kTouch * push);
    step_ = barrier_step();
  } else {
    step_ = model_.step(slope_, heeded, method_ == Method::sqp ? kFirstStep : kLongestStep);
  }
  double share = kLongestStep / std::max(kLongestStep, length_of(step_));
  const double usable = method_ == Method::interior_point ? 0.99 : 1;
  for (const StepLimit& limit : blocking) {
    const double approach = -along(limit, step_);
    if (approach > 0) share = std::min(share, usable * std::max(limit.slack, 0.0) / approach);
  }
  scale(step_, share);
  place_trial();
}

void SlopeSearch::place_trial() {
  for (; length_of(step_) >= kShortestStep; scale(step_, 0.5)) {
    const Point place = layout_.site().nearest({base_.design[0] + layout_.spacing() * step_[0],
                                                base_.design[1] + layout_.spacing() * step_[1]});
    trial_ = {place.x, place.y};
    if (editor_.is_free(place, point_)) return;
  }
  phase_ = kStuck;
  step_.clear();
}

void SlopeSearch::state(Archive& archive) {
  archive.field("method", method_);
  archive.field("point", point_);
  archive.field("phase", phase_);
  archive.field("model", model_);
  archive.field("base", base_);
  archive.field("trial", trial_);
  archive.field("slope", slope_);
  archive.field("step", step_);
  archive.field("last_place", last_place_);
  archive.field("last_slope", last_slope_);
  archive.field("barrier", barrier_);
}

}  // namespace skerry
