#include "function/scalar_functions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace skerry {
namespace {

using std::numbers::pi;

/// The sum of squares whose weights rise by `ratio` from each variable to the next.
double weighted_squares(std::span<const double> x, std::span<double> gradient, double ratio) {
  double sum = 0;
  double weight = 1;
  for (std::size_t i = 0; i < x.size(); ++i, weight *= ratio) {
    sum += weight * x[i] * x[i];
    if (!gradient.empty()) gradient[i] = 2 * weight * x[i];
  }
  return sum;
}

double sphere(std::span<const double> x, std::span<double> gradient) {
  return weighted_squares(x, gradient, 1);
}

double ellipsoid(std::span<const double> x, std::span<double> gradient) {
  const auto gaps = static_cast<double>(std::max<std::size_t>(x.size() - 1, 1));
  return weighted_squares(x, gradient, std::pow(1e6, 1 / gaps));
}

double rosenbrock(std::span<const double> x, std::span<double> gradient) {
  std::fill(gradient.begin(), gradient.end(), 0);
  double sum = 0;
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    const double off_valley = x[i + 1] - x[i] * x[i];
    sum += 100 * off_valley * off_valley + (1 - x[i]) * (1 - x[i]);
    if (gradient.empty()) continue;
    gradient[i] -= 400 * off_valley * x[i] + 2 * (1 - x[i]);
    gradient[i + 1] += 200 * off_valley;
  }
  return sum;
}

double rastrigin(std::span<const double> x, std::span<double> gradient) {
  double sum = 0;
  for (const double value : x) sum += value * value + 10 * (1 - std::cos(2 * pi * value));
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    gradient[i] = 2 * x[i] + 20 * pi * std::sin(2 * pi * x[i]);
  }
  return sum;
}

double ackley(std::span<const double> x, std::span<double> gradient) {
  const auto n = static_cast<double>(x.size());
  double cosines = 0;
  for (const double value : x) cosines += std::cos(2 * pi * value);
  const double radius = std::sqrt(sphere(x, {}) / n);
  const double funnel = std::exp(-0.2 * radius);
  const double ripples = std::exp(cosines / n);
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    // The funnel ends in a point, where 0 stands in for the slope.
    const double outward = radius > 0 ? x[i] / radius : 0;
    gradient[i] = (4 * funnel * outward + 2 * pi * ripples * std::sin(2 * pi * x[i])) / n;
  }
  return 20 * (1 - funnel) + (std::numbers::e - ripples);
}

double griewank(std::span<const double> x, std::span<double> gradient) {
  const auto frequency = [](std::size_t i) { return 1 / std::sqrt(static_cast<double>(i + 1)); };
  // Products of the cosines before and after each variable avoid dividing by one that is 0.
  double before = 1;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!gradient.empty()) gradient[i] = before;
    before *= std::cos(x[i] * frequency(i));
  }
  double after = 1;
  for (std::size_t i = gradient.size(); i-- > 0;) {
    gradient[i] = x[i] / 2000 + gradient[i] * after * frequency(i) * std::sin(x[i] * frequency(i));
    after *= std::cos(x[i] * frequency(i));
  }
  return sphere(x, {}) / 4000 + (1 - before);
}

constexpr std::array<ScalarFunction, 6> kScalarFunctions{{
    {"sphere", -5.12, 5.12, 0, 2e-9, sphere},
    {"ellipsoid", -5, 5, 0, 2e-9, ellipsoid},
    {"rosenbrock", -5, 10, 1, 2e-9, rosenbrock},
    {"rastrigin", -5.12, 5.12, 0, 2e-8, rastrigin},
    {"ackley", -32.768, 32.768, 0, 2e-8, ackley},
    {"griewank", -600, 600, 0, 2e-8, griewank},
}};

}  // namespace

std::span<const ScalarFunction> scalar_functions() { return kScalarFunctions; }

}  // namespace skerry
