#pragma once

#include <string>
#include <vector>

#include "buoy/converter.hpp"
#include "buoy/cylinder_solver.hpp"
#include "sea/climate.hpp"
#include "skerry/options.hpp"
#include "skerry/problem.hpp"

namespace skerry::buoy {

/// The first variables of a design. Each PTO setting follows, as the common logarithms of its
/// stiffness and damping.
enum Place : std::size_t { kRadius, kHeight, kTetherAngle, kAttachmentAngle, kFirstPto };

/// The keys of a buoy job's [problem] table.
struct BuoySettings {
  std::string climate_name;
  std::vector<std::string> objectives{"power"};
  std::string pto = "shared";

  // The least and the greatest value, or the only one.
  std::vector<double> radius{5, 20};
  std::vector<double> height{2, 30};
  std::vector<double> tether_angle{10, 80};
  std::vector<double> attachment_angle{10, 80};
  std::vector<double> stiffness{1e3, 1e8};
  std::vector<double> damping{1e3, 1e8};

  Water water;
  Hull hull;
  double peak_factor = 2.58;
  double anchor_mass_per_force = 0.12;
  double cost_exponent = 0.5;
  bool keep_taut = false;
  bool keep_submerged = false;
  sea::FrequencyGrid grid;

  // Filled in by `resolve`.
  /// Those with waves, by period and then height. Their headings are merged, and their
  /// probabilities are shares of the whole year.
  std::vector<sea::SeaState> seas;
  std::string climate_label;

  void declare(Options& options);
  void resolve(Options& options);

  [[nodiscard]] bool tunes_each_sea() const { return pto == "per-sea"; }
  [[nodiscard]] std::vector<Variable> variables() const;
  [[nodiscard]] std::vector<Objective> goals() const;
  /// One for every cylinder within the bounds, so that the objectives are smooth.
  [[nodiscard]] Resolution resolution() const;
};

}  // namespace skerry::buoy
