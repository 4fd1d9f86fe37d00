#pragma once

#include "forecast/settings.hpp"
#include "learning/training.hpp"

namespace skerry::forecast {

/// The samples of one stretch of time. Each has a whole window, and a reading a horizon later.
struct Period {
  std::vector<std::size_t> lasts;  ///< The reading that ends each window.
  std::vector<double> targets;
};

/// A series split by the time of each sample's target, and made ready for a network. Scales and
/// cleaning come from the training part alone.
class Dataset {
 public:
  /// Throws InputError if a part has no sample.
  explicit Dataset(const Settings& settings);

  /// It has no network yet.
  [[nodiscard]] const Forecaster& untrained() const { return untrained_; }
  /// Only here are the training samples cleaned.
  [[nodiscard]] learning::Examples examples() const { return {table_, kept_, held_}; }

  [[nodiscard]] const Period& training() const { return training_; }
  [[nodiscard]] const Period& validation() const { return validation_; }
  [[nodiscard]] const Period& test() const { return test_; }

 private:
  /// Returns how many readings come before the validation part.
  std::size_t split(const Settings& settings);

  Period training_;
  Period validation_;
  Period test_;
  Forecaster untrained_;
  std::vector<float> table_;
  std::vector<learning::Sample> kept_;
  std::vector<learning::Sample> held_;
};

}  // namespace skerry::forecast
