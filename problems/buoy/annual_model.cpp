#include "buoy/annual_model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace skerry::buoy {
namespace {

constexpr double kHoursInYear = 8766;
constexpr double kDegree = std::numbers::pi / 180;

}  // namespace

Cylinder cylinder_of(std::span<const double> design) { return {design[kRadius], design[kHeight]}; }

Converter converter_of(const BuoySettings& settings, std::span<const double> design) {
  return {cylinder_of(design), settings.water, settings.hull, design[kTetherAngle] * kDegree,
          design[kAttachmentAngle] * kDegree};
}

Pto pto_of(std::span<const double> design, std::size_t setting) {
  const std::size_t first = kFirstPto + 2 * setting;
  return {std::pow(10.0, design[first]), std::pow(10.0, design[first + 1])};
}

AnnualModel::AnnualModel(const BuoySettings& settings, const sea::FrequencyGrid& grid,
                         const Resolution& resolution)
    : settings_(settings),
      solver_(settings.water, sea::make_climate({settings.seas.front()}, grid).frequencies,
              resolution) {
  for (const sea::SeaState& sea : settings.seas) {
    const sea::Climate alone = sea::make_climate({sea}, grid);
    std::vector<double>& weights = weights_.emplace_back();
    for (std::size_t l = 0; l < grid.count; ++l) weights.push_back(alone.total_weight(l));
  }
}

const std::vector<Coefficients>& AnnualModel::coefficients(const Cylinder& cylinder) {
  if (cylinder != solved_) {
    coefficients_ = solver_.solve(cylinder);
    solved_ = cylinder;
  }
  return coefficients_;
}

Year AnnualModel::year(std::span<const double> design) {
  const Cylinder cylinder = cylinder_of(design);
  const Converter converter = converter_of(settings_, design);
  Year year;
  double force = 0;
  double rise = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    const Response response = converter.respond(coefficients(cylinder), weights_[i],
                                                pto_of(design, settings_.tunes_each_sea() ? i : 0));
    year.sea_power.push_back(response.power);
    year.power += settings_.seas[i].probability * response.power;
    force = std::max(force, settings_.peak_factor * response.tether_force);
    rise = std::max(rise, settings_.peak_factor * response.rim_rise);
  }
  year.tether_length = converter.tethers().length;
  year.pretension = converter.tethers().pretension;
  year.peak_force = year.pretension + force;
  year.least_force = year.pretension - force;
  year.least_cover = settings_.water.submergence - rise;
  year.buoy_mass = converter.mass();
  year.anchor_mass = settings_.anchor_mass_per_force * year.peak_force;
  const double megawatt_hours = year.power * kHoursInYear / 1e6;
  year.cost_of_energy =
      std::pow((year.buoy_mass + year.anchor_mass) / megawatt_hours, settings_.cost_exponent);
  return year;
}

}  // namespace skerry::buoy
