#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "skerry/random.hpp"
#include "skerry/state.hpp"

namespace skerry {

inline double standard_cauchy(Random& random) {
  return std::tan(std::numbers::pi * (random.uniform() - 0.5));
}

/// The centres around which JADE and its descendants draw one control parameter, and how they
/// learn from the values that succeed.
class SuccessHistory {
 public:
  enum class Mean { arithmetic, lehmer };

  /// Every centre starts at 0.5. `rate` is how far one moves towards a generation's mean.
  SuccessHistory(std::size_t slots, Mean mean, double rate)
      : centres_(slots, 0.5), mean_(mean), rate_(rate) {}

  double operator[](std::size_t slot) const { return centres_[slot]; }

  /// A weight F: Cauchy around the slot's centre, within (0, 1].
  double draw_cauchy(std::size_t slot, Random& random) const {
    double value = 0;
    while (value <= 0) value = centres_[slot] + 0.1 * standard_cauchy(random);
    return std::min(value, 1.0);
  }

  /// A crossover rate CR: normal around the slot's centre, within [0, 1].
  double draw_normal(std::size_t slot, Random& random) const {
    return std::clamp(centres_[slot] + 0.1 * random.normal(), 0.0, 1.0);
  }

  void note(double value, double weight) {
    if (mean_ == Mean::lehmer) weight *= value;
    weighted_sum_ += weight * value;
    total_weight_ += weight;
    has_success_ = true;
  }

  /// Ends a generation: if any value was noted, the next centre in turn learns.
  void update() {
    if (!has_success_) return;
    const double mean = total_weight_ > 0 ? weighted_sum_ / total_weight_ : 0;
    centres_[next_] = (1 - rate_) * centres_[next_] + rate_ * mean;
    next_ = (next_ + 1) % centres_.size();
    weighted_sum_ = total_weight_ = 0;
    has_success_ = false;
  }

  void forget() { *this = {centres_.size(), mean_, rate_}; }

  /// Between generations.
  void state(Archive& archive) {
    archive.field("centres", centres_);
    archive.field("next", next_);
  }

 private:
  std::vector<double> centres_;
  Mean mean_;
  double rate_;
  std::size_t next_ = 0;
  double weighted_sum_ = 0;
  double total_weight_ = 0;
  bool has_success_ = false;
};

}  // namespace skerry
