#include "parts/quasi_newton.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>

namespace skerry {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kMostSweeps = 200;

Eigen::Map<const VectorXd> view(const std::vector<double>& values) {
  return {values.data(), static_cast<Index>(values.size())};
}

/// The inverse Hessian as scale I + basis' middle basis (Byrd, Nocedal and Schnabel 1994, 3.1).
struct InverseHessian {
  double scale = 1;
  MatrixXd basis;
  MatrixXd middle;
};

InverseHessian compact_form(const std::vector<std::vector<double>>& steps,
                            const std::vector<std::vector<double>>& changes, Index variables) {
  const auto pairs = static_cast<Index>(steps.size());
  InverseHessian inverse{1, MatrixXd(2 * pairs, variables), MatrixXd::Zero(2 * pairs, 2 * pairs)};
  if (pairs == 0) return inverse;
  const auto last_change = view(changes.back());
  inverse.scale = view(steps.back()).dot(last_change) / last_change.squaredNorm();

  MatrixXd upper_inverse = MatrixXd::Zero(pairs, pairs);
  MatrixXd core(pairs, pairs);
  VectorXd column(pairs);
  for (Index j = 0; j < pairs; ++j) {
    inverse.basis.row(j) = view(steps[j]);
    inverse.basis.row(pairs + j) = inverse.scale * view(changes[j]);
    for (Index i = 0; i <= j; ++i) {
      column[i] = view(steps[i]).dot(view(changes[j]));
      core(i, j) = core(j, i) = inverse.scale * view(changes[i]).dot(view(changes[j]));
    }
    core(j, j) += column[j];
    upper_inverse(j, j) = 1 / column[j];
    for (Index i = 0; i < j; ++i) {
      upper_inverse(i, j) = -upper_inverse.row(i).head(j).dot(column.head(j)) / column[j];
    }
  }
  const MatrixXd half = core.lazyProduct(upper_inverse);
  inverse.middle.topLeftCorner(pairs, pairs) = upper_inverse.transpose().lazyProduct(half);
  inverse.middle.topRightCorner(pairs, pairs) = -upper_inverse.transpose();
  inverse.middle.bottomLeftCorner(pairs, pairs) = -upper_inverse;
  return inverse;
}

double along(const StepLimit& limit, const VectorXd& vector) {
  double sum = 0;
  for (std::size_t i = 0; i < 4; ++i) sum += limit.coefficient[i] * vector[limit.variable[i]];
  return sum;
}

}  // namespace

void QuasiNewton::learn(std::vector<double> step, std::vector<double> change) {
  if (!(view(step).dot(view(change)) > 1e-8 * view(step).norm() * view(change).norm())) return;
  if (steps_.size() == memory_) {
    steps_.erase(steps_.begin());
    changes_.erase(changes_.begin());
  }
  steps_.push_back(std::move(step));
  changes_.push_back(std::move(change));
}

void QuasiNewton::forget() {
  steps_.clear();
  changes_.clear();
}

// Hildreth's (1957) coordinate ascent on the dual. The step is the inverse Hessian times `force`,
// the limits' reactions less the gradient; a limit's update costs only O(memory).
std::vector<double> QuasiNewton::step(const std::vector<double>& gradient,
                                      std::vector<StepLimit>& limits, double first_length) const {
  VectorXd force = -view(gradient);
  InverseHessian inverse = compact_form(steps_, changes_, force.size());
  if (is_blank()) inverse.scale = first_length / std::max(force.lpNorm<Eigen::Infinity>(), 1e-150);

  const auto count = static_cast<Index>(limits.size());
  MatrixXd in_basis = MatrixXd::Zero(inverse.basis.rows(), count);
  MatrixXd response(inverse.basis.rows(), count);
  VectorXd compliance = VectorXd::Zero(count);
  for (Index k = 0; k < count; ++k) {
    const StepLimit& limit = limits[k];
    for (std::size_t i = 0; i < 4; ++i) {
      in_basis.col(k) += limit.coefficient[i] * inverse.basis.col(limit.variable[i]);
      compliance[k] += inverse.scale * limit.coefficient[i] * limit.coefficient[i];
      force[limit.variable[i]] += limit.multiplier * limit.coefficient[i];
    }
    response.col(k).noalias() = inverse.middle * in_basis.col(k);
    compliance[k] += in_basis.col(k).dot(response.col(k));
  }
  VectorXd weights = inverse.middle * (inverse.basis * force);
  const auto current_step = [&]() -> VectorXd {
    return inverse.scale * force + inverse.basis.transpose() * weights;
  };

  double precision = 0;
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    double largest_shift = 0;
    for (Index k = 0; k < count; ++k) {
      StepLimit& limit = limits[k];
      const double room =
          limit.slack + inverse.scale * along(limit, force) + in_basis.col(k).dot(weights);
      const double change = std::max(-limit.multiplier, -room / compliance[k]);
      if (change == 0 || !(compliance[k] > 0)) continue;
      limit.multiplier += change;
      for (std::size_t i = 0; i < 4; ++i) force[limit.variable[i]] += change * limit.coefficient[i];
      weights += change * response.col(k);
      largest_shift = std::max(largest_shift, std::abs(change) * compliance[k]);
    }
    if (sweep % 8 == 0) precision = 1e-4 * current_step().lpNorm<Eigen::Infinity>();
    if (largest_shift <= precision) break;
  }
  const VectorXd step = current_step();
  return {step.begin(), step.end()};
}

void QuasiNewton::state(Archive& archive) {
  archive.field("steps", steps_);
  archive.field("changes", changes_);
}

}  // namespace skerry
