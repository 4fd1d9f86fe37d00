#pragma once

#include <memory>

#include "forecast/forecaster.hpp"
#include "skerry/options.hpp"

namespace skerry::forecast {

/// The values among which the islands choose.
struct Choices {
  std::vector<double> layers{1, 2};
  std::vector<double> widths{8, 16, 24, 32, 48};
  std::vector<double> batches{32, 64, 128, 256, 512};
  std::vector<double> learning_rates{0.0003, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1};
  std::vector<std::string> optimisers{"sgd", "adam", "rmsprop"};
};

struct Settings {
  std::string data;
  std::string horizon = "10m";
  std::string step = "10m";
  Task task;
  double validation_share = 0.1;
  double test_share = 0.1;

  bool clean = false;
  std::size_t clusters = 10;
  double outlier_threshold = 1;

  Choices choices;
  std::size_t epochs = 30;
  std::size_t patience = 3;
  double training_seconds = 2;
  std::uint64_t training_seed = 1;

  // From `resolve`.
  std::string file_name;
  std::shared_ptr<const Series> series;

  [[nodiscard]] double training_share() const { return 1 - (validation_share + test_share); }
  void declare(Options& options);
  void resolve(Options& options);
};

}  // namespace skerry::forecast
