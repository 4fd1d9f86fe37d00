#include "forecast/scores.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <numeric>
#include <utility>

namespace skerry::forecast {

Errors errors_of(const std::vector<double>& forecasts, const std::vector<double>& observed) {
  const auto count = static_cast<double>(observed.size());
  const Scale ours = Scale::of(forecasts);
  const Scale theirs = Scale::of(observed);
  Errors errors;
  double nonzero = 0;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    const double miss = std::abs(forecasts[i] - observed[i]);
    errors.mse += miss * miss / count;
    errors.mae += miss / count;
    errors.r += (forecasts[i] - ours.mean) * (observed[i] - theirs.mean) / count;
    if (observed[i] == 0) continue;
    errors.mape += 100 * miss / std::abs(observed[i]);
    ++nonzero;
  }
  errors.rmse = std::sqrt(errors.mse);
  errors.mape /= std::max(1.0, nonzero);
  errors.r /= ours.deviation * theirs.deviation;
  return errors;
}

Ridge::Ridge(std::vector<double> table, std::size_t columns, std::size_t window,
             const Period& training)
    : table_(std::move(table)), columns_(columns), weights_(columns * window) {
  using Eigen::VectorXd;
  const auto size = static_cast<Eigen::Index>(weights_.size());
  const auto count = static_cast<double>(training.lasts.size());
  const auto inputs = [&](std::size_t last) { return VectorXd::Map(window_to(last), size); };
  VectorXd mean = VectorXd::Zero(size);
  for (const std::size_t last : training.lasts) mean += inputs(last);
  mean /= count;
  const double mean_target = Scale::of(training.targets).mean;

  Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(size, size);
  VectorXd moments = VectorXd::Zero(size);
  VectorXd centred(size);
  for (std::size_t i = 0; i < training.lasts.size(); ++i) {
    centred = inputs(training.lasts[i]) - mean;
    gram.selfadjointView<Eigen::Lower>().rankUpdate(centred);
    moments += centred * (training.targets[i] - mean_target);
  }
  // A penalty of 1 on a standardised input is one of its variance on the input itself.
  for (Eigen::Index i = 0; i < size; ++i) gram(i, i) += std::max(gram(i, i) / count, 1e-12);
  const VectorXd solution = gram.ldlt().solve(moments);
  VectorXd::Map(weights_.data(), size) = solution;
  intercept_ = mean_target - solution.dot(mean);
}

std::vector<double> Ridge::forecasts(const Period& period) const {
  std::vector<double> values;
  values.reserve(period.lasts.size());
  for (const std::size_t last : period.lasts) {
    values.push_back(
        std::inner_product(weights_.begin(), weights_.end(), window_to(last), intercept_));
  }
  return values;
}

}  // namespace skerry::forecast
