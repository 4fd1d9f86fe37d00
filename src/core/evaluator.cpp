#include "skerry/evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace skerry {
namespace {

constexpr double kUnwritten = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

bool all_finite(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); });
}

}  // namespace

Evaluator::Evaluator(Problem& problem, Observer observer, Delegate delegate)
    : problem_(problem), observer_(std::move(observer)), delegate_(std::move(delegate)) {}

void Evaluator::evaluate(std::span<Solution> batch, std::span<const Solution> later) {
  if (delegate_) return evaluate_by([&](std::span<Solution> all) { delegate_(all, later); }, batch);
  evaluate_by([this](std::span<Solution> all) { problem_.evaluate_batch(all); }, batch);
}

void Evaluator::evaluate_by(const std::function<void(std::span<Solution>)>& model,
                            std::span<Solution> batch) {
  use_room(batch.size());
  for (Solution& solution : batch) solution.costs.assign(problem_.objectives().size(), kUnwritten);
  model(batch);
  for (Solution& solution : batch) finish(solution, Kind::plain);
}

void Evaluator::evaluate_with_gradient(Solution& solution, std::vector<double>& gradient) {
  begin(solution);
  gradient.assign(solution.design.size(), kUnwritten);
  solution.violation = problem_.evaluate_with_gradient(solution.design, solution.costs, gradient);
  finish(solution, gradient, Kind::with_gradient);
}

void Evaluator::approximate(Solution& solution, const Approximation& approximation) {
  begin(solution);
  solution.violation = problem_.approximate(solution.design, approximation, solution.costs, {});
  const Prices prices = problem_.prices();
  charge(std::max(approximation.sample * prices.evaluation, prices.least()) - prices.evaluation);
  finish(solution, Kind::approximate);
}

void Evaluator::approximate_with_gradient(Solution& solution, const Approximation& approximation,
                                          std::vector<double>& gradient) {
  begin(solution);
  gradient.assign(solution.design.size(), kUnwritten);
  solution.violation =
      problem_.approximate(solution.design, approximation, solution.costs, gradient);
  if (approximation.coarse) {
    // A problem with no coarse model has used its full one.
    const Prices prices = problem_.prices();
    if (prices.coarse > 0) charge(prices.coarse - prices.gradient);
  }
  finish(solution, gradient, Kind::approximate_with_gradient);
}

void Evaluator::begin(Solution& solution) {
  use_room(1);
  solution.costs.assign(problem_.objectives().size(), kUnwritten);
}

void Evaluator::finish(Solution& solution, std::vector<double>& gradient, Kind kind) const {
  if (!all_finite(gradient)) solution.violation = kInfinity;
  const double sign = problem_.objectives().front().sign();
  for (double& slope : gradient) slope *= sign;
  finish(solution, kind);
}

void Evaluator::use_room(std::size_t evaluations) {
  if (evaluations > room_) throw std::logic_error("an algorithm evaluated beyond its step's room");
  room_ -= evaluations;
}

void Evaluator::finish(Solution& solution, Kind kind) const {
  if (std::isfinite(solution.violation) && all_finite(solution.costs)) {
    solution.violation = std::max(0.0, solution.violation);
    for (std::size_t i = 0; i < solution.costs.size(); ++i) {
      solution.costs[i] *= problem_.objectives()[i].sign();
    }
  } else {
    solution.violation = kInfinity;
    std::fill(solution.costs.begin(), solution.costs.end(), kInfinity);
  }
  if (observer_) observer_(solution, kind);
}

}  // namespace skerry
