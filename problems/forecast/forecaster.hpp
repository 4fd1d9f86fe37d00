#pragma once

#include <string>
#include <vector>

#include "forecast/series.hpp"
#include "learning/lstm.hpp"
#include "learning/scale.hpp"

namespace skerry::forecast {

using learning::Scale;

constexpr const char* kTimeOfDay = "time_of_day";

/// What is forecast, and from what.
struct Task {
  std::string target = "power";
  std::int64_t horizon = 10;  ///< Minutes.
  std::vector<std::string> inputs{"wind_speed", "power"};
  std::size_t window = 12;  ///< Steps.
  Format format;

  /// The network's inputs at one step, unscaled. An angle is its sine and cosine.
  [[nodiscard]] std::vector<double> features(const Reading& reading) const;
  /// The network learns the target's change from this: its last value if that is an input, else 0.
  [[nodiscard]] double base(const Reading& last) const;
  void state(Archive& archive);
};

/// All that forecasting needs: what model.h5 holds.
struct Forecaster {
  Task task;
  std::vector<Scale> scales;  ///< Of each feature, and then of the target's change.
  learning::Network network{};

  /// A row of scaled features for each reading.
  [[nodiscard]] std::vector<float> table(const Series& series) const;
  /// From the windows that end at the readings `lasts`.
  [[nodiscard]] std::vector<double> forecasts(const Series& series,
                                              const std::vector<std::size_t>& lasts) const;
  /// Throws std::runtime_error if restored parts do not fit each other.
  void state(Archive& archive);
};

/// CSV with a line for each of the file's rows: the forecast made then, or why there is none.
std::string predict_rows(const State& model, const InputFile& rows);

}  // namespace skerry::forecast
