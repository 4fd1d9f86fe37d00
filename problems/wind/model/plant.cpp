#include "wind/model/plant.hpp"

#include <algorithm>
#include <cmath>

namespace skerry::wind {
namespace {

double interpolated(const std::vector<double>& speeds, const std::vector<double>& values,
                    double speed) {
  if (speed < speeds.front() || speed > speeds.back()) return 0;
  const auto above = static_cast<std::size_t>(
      std::upper_bound(speeds.begin(), speeds.end() - 1, speed) - speeds.begin());
  const double share = (speed - speeds[above - 1]) / (speeds[above] - speeds[above - 1]);
  return values[above - 1] + share * (values[above] - values[above - 1]);
}

/// Each step of the curve counts as often as the wind exceeds its speed.
double weibull_power(const Turbine& turbine, double scale, double shape) {
  if (scale <= 0) return 0;
  double power = 0;
  double level = 0;
  for (std::size_t i = 0; i < turbine.speeds.size(); ++i) {
    power += (turbine.powers[i] - level) * std::exp(-std::pow(turbine.speeds[i] / scale, shape));
    level = turbine.powers[i];
  }
  return power;
}

}  // namespace

double Turbine::power_at(double speed) const {
  if (curve == Curve::table) return interpolated(speeds, powers, speed);
  if (speed >= speeds[2]) return 0;
  const double share = std::clamp((speed - speeds[0]) / (speeds[1] - speeds[0]), 0.0, 1.0);
  return powers[0] * share * share * share;
}

double Turbine::thrust_at(double speed) const {
  // Momentum theory ends at 1, which makers' tables pass in light winds.
  return curve == Curve::table ? std::min(interpolated(speeds, thrusts, speed), 1.0) : thrust;
}

double Turbine::rated_power() const { return *std::max_element(powers.begin(), powers.end()); }

// Kusiak and Song (2010), as the competition's evaluator and Wang et al.'s program bin it.
Turbine own_turbine(Model model) {
  constexpr double kCutIn = 3.5;
  constexpr double kRatedPower = 1500;
  const bool is_deem = model == Model::deem;
  Turbine turbine{.diameter = is_deem ? 80.0 : 77.0, .curve = Turbine::Curve::steps, .thrust = 0.8};
  const double width = is_deem ? 0.3 : 0.5;
  for (int bin = 0; bin < (is_deem ? 35 : 21); ++bin) {
    const double middle = kCutIn + (bin + 0.5) * width;
    turbine.speeds.push_back(kCutIn + bin * width);
    turbine.powers.push_back(is_deem ? kRatedPower / (1 + 5 * std::exp(7.5 - middle))
                                     : 140.86 * middle - 500);
  }
  turbine.speeds.push_back(14);
  turbine.powers.push_back(kRatedPower);
  if (is_deem) {
    turbine.speeds.push_back(25);
    turbine.powers.push_back(0);
  }
  return turbine;
}

double typical_thrust(const Turbine& turbine, const Rose& rose) {
  double weighted = 0;
  double total = 0;
  for (const Sector& sector : rose) {
    for (const Wind& wind : sector.winds) {
      const double loss = turbine.power_at(wind.speed) - turbine.power_at(0.9 * wind.speed);
      weighted += wind.probability * std::max(loss, 0.0) * turbine.thrust_at(wind.speed);
      total += wind.probability * std::max(loss, 0.0);
    }
  }
  return total > 0 ? std::clamp(weighted / total, 0.1, 0.95) : 0.8;
}

double Plant::spread() const {
  if (is_gaussian()) return 0.0324555;
  return model == Model::deem ? 0.01 : 0.075;
}

double Plant::first_width() const {
  if (is_gaussian()) return turbine.diameter / std::sqrt(8.0);
  // In the deem model any overlap of rotor and wake counts in full.
  return model == Model::deem ? turbine.diameter : radius();
}

double Plant::peak_deficit(double thrust, double metres) const {
  const double growth = 1 + spread() * metres / (is_gaussian() ? first_width() : radius());
  if (is_gaussian()) return 1 - std::sqrt(1 - thrust / (growth * growth));
  return (1 - std::sqrt(1 - thrust)) / (growth * growth);
}

double Plant::wake_strength(double speed) const {
  if (turbine.curve != Turbine::Curve::table) return 1;
  const double metres = 7 * turbine.diameter;
  return peak_deficit(turbine.thrust_at(speed), metres) / peak_deficit(turbine.thrust, metres);
}

double Plant::energy_per_kilowatt() const {
  if (is_gaussian()) return 8.76;  // MWh a year
  // The competition's evaluator multiplies by a sector's width in degrees.
  return model == Model::windflo ? 15 : 1;
}

double Plant::energy_in(const Wind& wind, std::size_t height, double deficit) const {
  const double speed = wind.speed * heights[height].shear * std::max(1 - deficit, 0.0);
  return energy_per_kilowatt() * wind.probability * turbine.power_at(speed);
}

double Plant::energy_in(const Sector& sector, std::size_t height, double deficit) const {
  if (sector.shape > 0) {
    const double scale = sector.scale * heights[height].shear * (1 - deficit);
    return energy_per_kilowatt() * sector.frequency * weibull_power(turbine, scale, sector.shape);
  }
  double energy = 0;
  for (const Wind& wind : sector.winds) {
    energy += energy_in(wind, height, deficit * wake_strength(wind.speed));
  }
  return energy;
}

double Plant::lone_energy(std::size_t height) const {
  double energy = 0;
  for (const Sector& sector : rose) energy += energy_in(sector, height, 0);
  return energy;
}

double Plant::energy_ceiling() const {
  double probability = 0;
  for (const Sector& sector : rose) {
    if (sector.shape > 0) probability += sector.frequency;
    for (const Wind& wind : sector.winds) probability += wind.probability;
  }
  return energy_per_kilowatt() * probability * turbine.rated_power();
}

}  // namespace skerry::wind
