#include "function/shift_rotate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "skerry/random.hpp"

namespace skerry {
namespace {

// Far from the islands' streams, so that no search starts on the optimum when seed and instance
// are equal.
constexpr std::uint64_t kShiftStream = ~std::uint64_t{0} - 100;
constexpr std::uint64_t kRotationStream = kShiftStream - 1;

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(std::span<double> sum, double factor, std::span<const double> vector) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * vector[i];
}

}  // namespace

PlacedFunction::PlacedFunction(const ScalarFunction& function, std::size_t dimensions,
                               Choice choice)
    : function_(function),
      n_(dimensions),
      choice_(choice),
      optimum_(n_, function.optimum),
      offset_(n_),
      argument_(n_),
      slopes_(n_) {
  if (!choice.shift) return;
  Random random(choice.instance, kShiftStream);
  const double margin = 0.1 * (function.upper - function.lower);
  for (double& value : optimum_) {
    value = random.uniform(function.lower + margin, function.upper - margin);
  }
}

/// Gram-Schmidt on normal vectors gives every orthogonal matrix the same chance.
void PlacedFunction::draw_rotation() {
  rotation_.resize(n_ * n_);
  Random(choice_.instance, kRotationStream).fill_normal(rotation_);
  for (std::size_t i = 0; i < n_; ++i) {
    for (std::size_t k = 0; k < i; ++k) add_multiple(row(i), -dot(row(i), row(k)), row(k));
    const double length = std::sqrt(dot(row(i), row(i)));
    for (double& value : row(i)) value /= length;
  }
}

double PlacedFunction::evaluate(std::span<const double> design, std::span<double> gradient) {
  if (!choice_.shift && !choice_.rotate) return function_.evaluate(design, gradient);
  if (choice_.rotate && rotation_.empty()) draw_rotation();
  for (std::size_t i = 0; i < n_; ++i) offset_[i] = design[i] - optimum_[i];
  for (std::size_t i = 0; i < n_; ++i) {
    argument_[i] = function_.optimum + (choice_.rotate ? dot(row(i), offset_) : offset_[i]);
  }
  if (!choice_.rotate || gradient.empty()) return function_.evaluate(argument_, gradient);

  const double value = function_.evaluate(argument_, slopes_);
  std::fill(gradient.begin(), gradient.end(), 0);
  for (std::size_t i = 0; i < n_; ++i) add_multiple(gradient, slopes_[i], row(i));
  return value;
}

}  // namespace skerry
