#include "layout/farm/descent.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "skerry/layout.hpp"

namespace skerry {
namespace {

constexpr std::size_t kMostCuts = 8;
constexpr std::size_t kCostsKept = 16;
/// Armijo's condition: the share of the promised gain that a step must deliver.
constexpr double kSufficientGain = 1e-4;
/// With no curvature known yet, in units of the reach.
constexpr double kFirstLength = 0.3;

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_reactions(const std::vector<StepLimit>& limits, double sign, std::vector<double>& to) {
  for (const StepLimit& limit : limits) {
    for (std::size_t i = 0; i < 4; ++i) {
      to[limit.variable[i]] += sign * limit.multiplier * limit.coefficient[i];
    }
  }
}

/// A rectangle's walls are the variables' bounds already.
void add_walls(const Layout& layout, const Design& design, const std::vector<double>& reach,
               std::vector<StepLimit>& limits) {
  const Site& site = layout.site();
  if (site.is_rectangle()) return;
  const std::size_t first_id = (2 + layout.count()) * design.size();
  for (std::size_t i = 0; i < layout.count(); ++i) {
    const double longest = std::hypot(reach[0], reach[1]);
    for (const Wall& wall : site.walls_near(point_at(design, i), longest)) {
      limits.push_back({first_id + i * site.walls() + wall.id,
                        {2 * i, 2 * i + 1},
                        {wall.normal.x, wall.normal.y * reach[1] / reach[0]},
                        wall.distance / reach[0]});
    }
  }
}

}  // namespace

Descent::Descent(const Problem& problem, std::size_t memory) : problem_(problem), model_(memory) {
  for (const Variable& variable : problem.variables()) {
    reach_.push_back(0.2 * (variable.upper - variable.lower));
  }
  const Layout* layout = problem.layout();
  if (layout == nullptr || layout->spacing() <= 0) return;
  // Short enough that only near pairs can meet within a step.
  std::fill_n(reach_.begin(), 2 * layout->count(), 0.3 * layout->spacing());
}

void Descent::begin(Design start, double widening) {
  widening_ = widening;
  is_coarse_ = false;
  trial_.design = std::move(start);
  current_ = {};
  model_.forget();
  active_ids_.clear();
  multipliers_.clear();
  recent_costs_.clear();
}

void Descent::begin_coarse(Design start) {
  begin(std::move(start));
  is_coarse_ = true;
}

void Descent::leave_coarse() {
  is_coarse_ = false;
  trial_.design = std::exchange(current_, {}).design;
  recent_costs_.clear();
}

double Descent::recent_gain(std::size_t steps) const {
  if (recent_costs_.size() <= steps) return std::numeric_limits<double>::infinity();
  return recent_costs_[recent_costs_.size() - 1 - steps] - recent_costs_.back();
}

void Descent::advance(Evaluator& evaluator, Random& random) {
  std::vector<double> gradient;
  if (widening_ > 1 || is_coarse_) {
    evaluator.approximate_with_gradient(trial_, {.widening = widening_, .coarse = is_coarse_},
                                        gradient);
  } else {
    evaluator.evaluate_with_gradient(trial_, gradient);
  }
  const bool is_first = current_.failed();
  if (is_first && trial_.failed()) return trial_.design.clear();
  if (!is_first) {
    const double promised = kSufficientGain * length_ * dot(gradient_, direction_);
    const bool suffices =
        trial_.violation < current_.violation || trial_.costs[0] <= current_.costs[0] + promised;
    if (!better(trial_, current_) || !suffices) return shorten(random);
  }

  for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] *= reach_[i];
  std::vector<StepLimit> limits = limits_at(trial_.design);
  if (!is_first) learn(gradient, limits);
  current_ = trial_;
  gradient_ = std::move(gradient);
  if (recent_costs_.size() == kCostsKept) recent_costs_.erase(recent_costs_.begin());
  recent_costs_.push_back(current_.costs[0]);
  aim(std::move(limits), random);
}

std::vector<StepLimit> Descent::limits_at(const Design& design) const {
  std::vector<StepLimit> limits;
  const std::size_t size = design.size();
  for (std::size_t i = 0; i < size; ++i) {
    const Variable& variable = problem_.variables()[i];
    const double below = design[i] - variable.lower;
    const double above = variable.upper - design[i];
    if (below < reach_[i]) limits.push_back({2 * i, {i}, {1}, below / reach_[i]});
    if (above < reach_[i]) limits.push_back({2 * i + 1, {i}, {-1}, above / reach_[i]});
  }
  if (const Layout* layout = problem_.layout(); layout != nullptr && layout->spacing() > 0) {
    const double reach = reach_[0];
    const double near = layout->spacing() + 2 * std::sqrt(2.0) * reach;
    for (std::size_t i = 0; i < layout->count(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Point a = point_at(design, i);
        const Point b = point_at(design, j);
        const double squared = squared_distance(a, b);
        if (squared >= near * near || squared == 0) continue;
        const double apart = std::sqrt(squared);
        const Point unit{(a.x - b.x) / apart, (a.y - b.y) / apart};
        limits.push_back({(2 + i) * size + j,
                          {2 * i, 2 * i + 1, 2 * j, 2 * j + 1},
                          {unit.x, unit.y, -unit.x, -unit.y},
                          (apart - layout->spacing()) / reach});
      }
    }
  }
  if (const Layout* layout = problem_.layout()) add_walls(*layout, design, reach_, limits);
  for (StepLimit& limit : limits) {
    const auto found = std::lower_bound(active_ids_.begin(), active_ids_.end(), limit.id);
    if (found == active_ids_.end() || *found != limit.id) continue;
    limit.multiplier = multipliers_[static_cast<std::size_t>(found - active_ids_.begin())];
  }
  return limits;
}

// The curvature that matters is the Lagrangian's: the contacts' normals turn as points slide.
void Descent::learn(const std::vector<double>& gradient, std::vector<StepLimit>& limits) {
  std::vector<double> step(gradient.size());
  std::vector<double> change(gradient.size());
  for (std::size_t i = 0; i < step.size(); ++i) {
    step[i] = reach_[i] > 0 ? (trial_.design[i] - current_.design[i]) / reach_[i] : 0;
    change[i] = gradient[i] - gradient_[i];
  }
  std::vector<StepLimit> before = limits_at(current_.design);
  const auto holds = [](const std::vector<StepLimit>& list, std::size_t id) {
    return std::any_of(list.begin(), list.end(), [&](const StepLimit& l) { return l.id == id; });
  };
  for (StepLimit& limit : before) {
    if (limit.multiplier > 0 && !holds(limits, limit.id)) limit.multiplier = 0;
  }
  add_reactions(limits, -1, change);
  add_reactions(before, 1, change);
  model_.learn(std::move(step), std::move(change));
}

void Descent::aim(std::vector<StepLimit> limits, Random& random) {
  direction_ = model_.step(gradient_, limits, kFirstLength);
  active_ids_.clear();
  multipliers_.clear();
  for (const StepLimit& limit : limits) {
    if (!(limit.multiplier > 0)) continue;
    active_ids_.push_back(limit.id);
    multipliers_.push_back(limit.multiplier);
  }
  if (!(dot(gradient_, direction_) < 0)) {
    if (model_.is_blank()) return trial_.design.clear();
    model_.forget();
    active_ids_.clear();
    return aim(limits_at(current_.design), random);
  }
  double longest = 1;
  for (const double entry : direction_) longest = std::max(longest, std::abs(entry));
  length_ = 1 / longest;
  cuts_ = 0;
  place_trial(random);
}

void Descent::shorten(Random& random) {
  if (++cuts_ > kMostCuts) {
    if (model_.is_blank()) return trial_.design.clear();
    model_.forget();
    return aim(limits_at(current_.design), random);
  }
  // The lowest point of the parabola through what is known, within a safe range.
  const double promised = -length_ * dot(gradient_, direction_);
  const double share = promised / (2 * (trial_.costs[0] - current_.costs[0] + promised));
  length_ *= share > 0.1 ? std::min(share, 0.5) : 0.1;
  place_trial(random);
}

void Descent::place_trial(Random& random) {
  trial_.design = current_.design;
  for (std::size_t i = 0; i < reach_.size(); ++i) {
    trial_.design[i] += length_ * direction_[i] * reach_[i];
  }
  // It only has rounding and the step's imprecision to mend.
  problem_.repair(trial_.design, random);
  if (trial_.design == current_.design) trial_.design.clear();
}

void Descent::state(Archive& archive) {
  if (archive.holds("widening")) archive.field("widening", widening_);
  if (archive.holds("is_coarse")) archive.field("is_coarse", is_coarse_);
  archive.field("model", model_);
  archive.field("current", current_);
  archive.field("trial", trial_);
  archive.field("gradient", gradient_);
  archive.field("direction", direction_);
  archive.field("length", length_);
  archive.field("cuts", cuts_);
  archive.field("active_ids", active_ids_);
  archive.field("multipliers", multipliers_);
  archive.field("recent_costs", recent_costs_);
}

}  // namespace skerry
