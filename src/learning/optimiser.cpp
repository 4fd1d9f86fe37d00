#include "learning/optimiser.hpp"

#include <cmath>

namespace skerry::learning {
namespace {

constexpr float kEpsilon = 1e-8F;

}  // namespace

void Optimiser::step(std::span<float> weights, std::span<const float> gradient) {
  const float rate = rate_;
  if (rule_ == Rule::sgd) {
    for (std::size_t i = 0; i < weights.size(); ++i) {
      means_[i] = 0.9F * means_[i] + gradient[i];
      weights[i] -= rate * means_[i];
    }
  } else if (rule_ == Rule::rmsprop) {
    for (std::size_t i = 0; i < weights.size(); ++i) {
      squares_[i] = 0.9F * squares_[i] + 0.1F * gradient[i] * gradient[i];
      weights[i] -= rate * gradient[i] / (std::sqrt(squares_[i]) + kEpsilon);
    }
  } else {
    mean_bias_ *= 0.9;
    square_bias_ *= 0.999;
    const auto stride = static_cast<float>(rate / (1 - mean_bias_));
    const auto unbiased = static_cast<float>(1 / (1 - square_bias_));
    for (std::size_t i = 0; i < weights.size(); ++i) {
      means_[i] = 0.9F * means_[i] + 0.1F * gradient[i];
      squares_[i] = 0.999F * squares_[i] + 0.001F * gradient[i] * gradient[i];
      weights[i] -= stride * means_[i] / (std::sqrt(unbiased * squares_[i]) + kEpsilon);
    }
  }
}

}  // namespace skerry::learning
