#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace skerry::learning {

/// Descends a noisy gradient, with the usual constants of each rule.
class Optimiser {
 public:
  enum class Rule {
    sgd,      ///< With a momentum of 0.9.
    adam,     ///< Kingma and Ba 2015, with decays of 0.9 and 0.999.
    rmsprop,  ///< Tieleman and Hinton 2012, with a decay of 0.9.
  };

  Optimiser(Rule rule, double rate, std::size_t weights)
      : rule_(rule), rate_(static_cast<float>(rate)), means_(weights), squares_(weights) {}

  void step(std::span<float> weights, std::span<const float> gradient);

 private:
  Rule rule_;
  float rate_;
  std::vector<float> means_;
  std::vector<float> squares_;
  // What Adam's averages still owe to their start at zero.
  double mean_bias_ = 1;
  double square_bias_ = 1;
};

}  // namespace skerry::learning
