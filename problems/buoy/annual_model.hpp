#pragma once

#include <span>
#include <vector>

#include "buoy/settings.hpp"

namespace skerry::buoy {

/// How a design does over a year. Peaks are those of the worst sea state.
struct Year {
  double power = 0;  ///< Mean, W.
  double cost_of_energy = 0;
  double buoy_mass = 0;           ///< kg
  double anchor_mass = 0;         ///< kg
  double tether_length = 0;       ///< m
  double pretension = 0;          ///< N
  double peak_force = 0;          ///< In a tether, N.
  double least_force = 0;         ///< Negative if a tether would go slack, N.
  double least_cover = 0;         ///< Of the rim, below still water, m.
  std::vector<double> sea_power;  ///< Mean watts while each sea lasts.
};

Cylinder cylinder_of(std::span<const double> design);
Converter converter_of(const BuoySettings& settings, std::span<const double> design);
Pto pto_of(std::span<const double> design, std::size_t setting);

/// Scores designs on one grid of frequencies, at one resolution.
class AnnualModel {
 public:
  /// `settings` outlive it.
  AnnualModel(const BuoySettings& settings, const sea::FrequencyGrid& grid,
              const Resolution& resolution);

  /// The last cylinder's are kept, since searches often change only the other variables.
  const std::vector<Coefficients>& coefficients(const Cylinder& cylinder);
  Year year(std::span<const double> design);

 private:
  const BuoySettings& settings_;
  std::vector<std::vector<double>> weights_;  ///< By sea, then frequency: squared amplitudes, m².
  CylinderSolver solver_;
  Cylinder solved_;
  std::vector<Coefficients> coefficients_;
};

}  // namespace skerry::buoy
