#include "layout/farm/trial_descent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "layout/farm/regions.hpp"

namespace skerry {
namespace {

/// Progress is judged over this many steps, since single quasi-Newton steps are uneven.
constexpr std::size_t kWindow = 4;
/// Each descent of a continuation narrows the wakes by this factor, and need not be precise.
constexpr double kNarrowing = 1.25;
constexpr double kWidenedTolerance = 1e-4;
/// The coarse model's errors make it idle to descend on it as far as on the model.
constexpr double kCoarserTolerance = 4;
/// Its error between two like layouts of one point, as a share of their value.
constexpr double kCoarseError = 4e-4;

}  // namespace

void TrialDescent::begin(Design start, double widening, const Solution& origin) {
  if (!settings_.coarse || widening > 1) return descent_.begin(std::move(start), widening);
  is_hop_ = !origin.failed();
  if (is_hop_ && origin.design != coarse_origin_.design) coarse_origin_ = {origin.design, {}};
  descent_.begin_coarse(std::move(start));
}

bool TrialDescent::advance(Evaluator& evaluator, Random& random) {
  if (descent_.is_coarse() && is_hop_ && coarse_origin_.costs.empty()) {
    std::vector<double> gradient;
    evaluator.approximate_with_gradient(coarse_origin_, {.coarse = true}, gradient);
    return false;
  }
  descent_.advance(evaluator, random);
  return is_exact();
}

bool TrialDescent::has_ended(double tolerance, double shortfall) const {
  if (descent_.is_stuck()) return true;
  const double gain = descent_.recent_gain(kWindow);
  return gain <= tolerance * std::abs(current().costs[0]) || gain * settings_.patience < shortfall;
}

/// The points' errors are nearly independent.
double TrialDescent::coarse_error() const {
  return kCoarseError * std::abs(current().costs[0]) /
         std::sqrt(static_cast<double>(problem_.layout()->count()));
}

bool TrialDescent::goes_on(const Solution& base, double allowance, const Solution& best) {
  // It has only just begun, or else its start has failed.
  if (current().failed()) return !descent_.is_stuck();
  if (descent_.is_coarse()) return goes_on_coarse(allowance);
  if (descent_.widening() > 1) {
    if (has_ended(kWidenedTolerance, -HUGE_VAL))
      descent_.begin(current().design, std::max(1.0, descent_.widening() / kNarrowing));
    return true;
  }
  if (settings_.coarse && current().costs[0] > best.costs[0] + coarse_error()) return false;
  return !has_ended(settings_.tolerance, current().costs[0] - base.costs[0] - allowance);
}

bool TrialDescent::goes_on_coarse(double allowance) {
  const double bar = is_hop_ ? coarse_origin_.costs[0] + allowance + coarse_error() : HUGE_VAL;
  const double shortfall = current().costs[0] - bar;
  // Many hops only slide back.
  if (is_hop_ && shortfall < 0 && current().costs[0] > coarse_origin_.costs[0] - coarse_error() &&
      is_same_optimum(*problem_.layout(), current().design, coarse_origin_.design)) {
    return false;
  }
  if (!has_ended(kCoarserTolerance * settings_.tolerance, shortfall)) return true;
  if (shortfall > 0) return false;
  descent_.leave_coarse();
  return true;
}

void TrialDescent::state(Archive& archive) {
  archive.field("descent", descent_);
  if (!settings_.coarse) return;
  archive.field("coarse_origin", coarse_origin_);
  archive.field("is_hop", is_hop_);
}

}  // namespace skerry
