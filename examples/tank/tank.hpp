#pragma once

#include <algorithm>
#include <numbers>
#include <skerry/problem.hpp>

/// The closed cylinder that holds a given volume with the least steel.
class Tank final : public skerry::Problem {
 public:
  /// The keys of the job's [problem] table.
  struct Settings {
    double volume = 100;

    void declare(skerry::Options& options) {
      options.number("volume", volume, {1, 1e4}, {"What the tank must hold, m3."});
    }
  };

  explicit Tank(const Settings& settings)
      : Problem({{"radius", 0.1, 20, "m"}, {"height", 0.1, 40, "m"}},
                {{"area", skerry::Sense::minimise, "m2"}}),
        volume_(settings.volume) {}

  /// Returns the violation: the volume that is missing.
  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    const double radius = design[0];
    const double height = design[1];
    objectives[0] = 2 * std::numbers::pi * radius * (radius + height);
    return std::max(0.0, volume_ - std::numbers::pi * radius * radius * height);
  }

 private:
  double volume_;
};
