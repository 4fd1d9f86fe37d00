#include "general/cma/strategy.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace skerry {
namespace {

// Steps outside these limits are lost to rounding, or wider than the region.
constexpr double kLeastStep = 1e-17;
constexpr double kMostStep = 0.5;

double squared_norm(std::span<const double> vector) {
  return std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0);
}

double sum_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

double effective_count(std::span<const double> weights) {
  return sum_of(weights) * sum_of(weights) / squared_norm(weights);
}

/// Equations 43 and 45. `gain` is 0 to let the path fade.
void cumulate(std::vector<double>& path, double rate, double gain, std::span<const double> shift) {
  const double factor = std::sqrt(rate * (2 - rate) * gain);
  for (std::size_t i = 0; i < path.size(); ++i) path[i] = (1 - rate) * path[i] + factor * shift[i];
}

}  // namespace

CmaStrategy::CmaStrategy(std::size_t dimensions, Variant variant)
    : n_(dimensions),
      variant_(variant),
      covariance_(dimensions, variant.separable),
      shift_(dimensions),
      rotated_(dimensions) {}

void CmaStrategy::start(std::vector<double> mean, double step, std::size_t population) {
  mean_ = std::move(mean);
  step_ = step;
  population_ = population;
  set_rates();
  covariance_.set_identity();
  updates_since_decomposition_ = 0;
  clear_paths();
}

void CmaStrategy::set_rates() {
  const auto n = static_cast<double>(n_);
  Rates& r = rates_;
  r.parents = population_ / 2;
  r.weights.resize(variant_.active ? population_ : r.parents);
  for (std::size_t k = 0; k < r.weights.size(); ++k) {
    r.weights[k] = std::log(static_cast<double>(population_ + 1) / static_cast<double>(2 * k + 2));
  }
  const std::span positive = std::span(r.weights).first(r.parents);
  const std::span negative = std::span(r.weights).subspan(r.parents);

  const double mu = r.effective_parents = effective_count(positive);
  r.step_path = (mu + 2) / (n + mu + 5);
  r.step_damping = 1 + 2 * std::max(0.0, std::sqrt((mu - 1) / (n + 1)) - 1) + r.step_path;
  r.shape_path = (4 + mu / n) / (n + 4 + 2 * mu / n);
  // A diagonal has fewer entries to learn, and can learn them faster.
  const double boost = variant_.separable ? (n + 2) / 3 : 1;
  r.rank_one = boost * 2 / ((n + 1.3) * (n + 1.3) + mu);
  r.rank_mu = std::min(1 - r.rank_one, boost * 2 * (mu - 1.75 + 1 / mu) / ((n + 2) * (n + 2) + mu));

  const double positive_sum = sum_of(positive);
  for (double& weight : positive) weight /= positive_sum;
  if (variant_.active) {
    const double total =
        std::min({1 + r.rank_one / r.rank_mu, 1 + 2 * effective_count(negative) / (mu + 2),
                  (1 - r.rank_one - r.rank_mu) / (n * r.rank_mu)});
    const double negative_sum = -sum_of(negative);
    for (double& weight : negative) weight *= total / negative_sum;
  }
  r.weight_sum = sum_of(r.weights);
}

void CmaStrategy::clear_paths() {
  step_path_.assign(n_, 0);
  shape_path_.assign(n_, 0);
  path_age_ = 0;
}

void CmaStrategy::draw(Random& random) {
  normals_.resize(population_ * n_);
  steps_.resize(population_ * n_);
  random.fill_normal(normals_);
  covariance_.colour(normals_, steps_);
}

void CmaStrategy::sample(std::size_t i, std::span<double> point) const {
  for (std::size_t j = 0; j < n_; ++j) point[j] = mean_[j] + step_ * steps_[i * n_ + j];
}

bool CmaStrategy::inject(std::size_t i, std::span<const double> point) {
  const std::span step = std::span(steps_).subspan(i * n_, n_);
  const std::span normal = std::span(normals_).subspan(i * n_, n_);
  for (std::size_t j = 0; j < n_; ++j) step[j] = (point[j] - mean_[j]) / step_;
  covariance_.whiten(step, normal);
  const auto n = static_cast<double>(n_);
  const double pull = (std::sqrt(n) + 2 * n / (n + 2)) / std::sqrt(squared_norm(normal));
  if (pull >= 1) return false;
  for (double& value : step) value *= pull;
  for (double& value : normal) value *= pull;
  return true;
}

void CmaStrategy::jump_to(std::span<const double> point) {
  for (std::size_t j = 0; j < n_; ++j) shift_[j] = point[j] - mean_[j];
  // A converged search would crawl here. The best step at a distance d from an optimum is about
  // d / n; start well below that, since a step grows faster than it shrinks.
  step_ = std::max(step_, 0.1 * std::sqrt(squared_norm(shift_)) / static_cast<double>(n_));
  mean_.assign(point.begin(), point.end());
  clear_paths();
}

void CmaStrategy::recombine(const std::vector<double>& vectors,
                            std::span<const std::size_t> ranking, std::vector<double>& sum) const {
  std::fill(sum.begin(), sum.end(), 0);
  for (std::size_t k = 0; k < rates_.parents; ++k) {
    const double weight = rates_.weights[k];
    for (std::size_t j = 0; j < n_; ++j) sum[j] += weight * vectors[ranking[k] * n_ + j];
  }
}

void CmaStrategy::update(std::span<const std::size_t> ranking) {
  const Rates& r = rates_;
  const auto n = static_cast<double>(n_);
  recombine(normals_, ranking, shift_);
  covariance_.rotate(shift_, rotated_);
  cumulate(step_path_, r.step_path, r.effective_parents, rotated_);
  const double expected_length = std::sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
  const double length_ratio = std::sqrt(squared_norm(step_path_)) / expected_length;
  const double filled = 1 - std::pow(1 - r.step_path, 2 * static_cast<double>(++path_age_));
  // While the step is far too small, the shape must not stretch to make up for it.
  const bool path_held = length_ratio / std::sqrt(filled) >= 1.4 + 2 / (n + 1);

  recombine(steps_, ranking, shift_);
  for (std::size_t j = 0; j < n_; ++j) mean_[j] += step_ * shift_[j];
  cumulate(shape_path_, r.shape_path, path_held ? 0 : r.effective_parents, shift_);
  adapt_covariance(ranking, path_held);
  step_ *= std::exp(std::min(1.0, r.step_path / r.step_damping * (length_ratio - 1)));

  // C changes little in 1 / (n (c1 + cmu)) generations, and decomposing it is the main cost.
  const double drift =
      static_cast<double>(++updates_since_decomposition_) * n * (r.rank_one + r.rank_mu);
  if (variant_.separable || drift >= 0.75) {
    const double scale = covariance_.decompose();
    step_ *= scale;
    for (double& value : shape_path_) value /= scale;
    updates_since_decomposition_ = 0;
  }
  step_ = std::clamp(step_, kLeastStep, kMostStep);
}

/// Equations 46 and 47.
void CmaStrategy::adapt_covariance(std::span<const std::size_t> ranking, bool path_held) {
  const Rates& r = rates_;
  weighted_.resize((1 + r.weights.size()) * n_);
  const auto set_column = [&](std::size_t column, double weight, const double* vector) {
    const double root = std::sqrt(weight);
    for (std::size_t j = 0; j < n_; ++j) weighted_[column * n_ + j] = root * vector[j];
  };
  set_column(0, r.rank_one, shape_path_.data());
  for (std::size_t k = 0; k < r.weights.size(); ++k) {
    const std::size_t start = ranking[k] * n_;
    double weight = r.rank_mu * std::abs(r.weights[k]);
    if (k >= r.parents) {
      weight *= static_cast<double>(n_) / (squared_norm({&normals_[start], n_}) + 1e-30);
    }
    set_column(k + 1, weight, &steps_[start]);
  }
  const double held_back = path_held ? r.shape_path * (2 - r.shape_path) : 0;
  const double decay = 1 + r.rank_one * (held_back - 1) - r.rank_mu * r.weight_sum;
  const std::span<const double> columns = weighted_;
  const std::size_t split = (1 + r.parents) * n_;
  covariance_.update(decay, columns.first(split), columns.subspan(split));
}

void CmaStrategy::state(Archive& archive) {
  archive.field("population", population_);
  archive.field("mean", mean_);
  archive.field("step", step_);
  archive.field("covariance", covariance_);
  archive.field("step_path", step_path_);
  archive.field("shape_path", shape_path_);
  archive.field("path_age", path_age_);
  archive.field("updates_since_decomposition", updates_since_decomposition_);
  archive.field("normals", normals_);
  archive.field("steps", steps_);
  if (archive.restoring() && population_ > 0) set_rates();
}

}  // namespace skerry
