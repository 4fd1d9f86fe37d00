#include "buoy/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "sea/climate_keys.hpp"

namespace skerry::buoy {
namespace {

/// Of a cylinder's radius, height, cover and clearance, m. The solver's work grows with the depth
/// over the least of them.
constexpr double kLeastLength = 1;
/// Each has its own linearisation in every evaluation.
constexpr std::size_t kMostSeas = 2000;

Help assumed(const std::string& text) { return {text + " The default is skerry's assumption."}; }

void declare_bounds(Options& options, const char* key, std::vector<double>& bounds, Range range,
                    const Help& help) {
  options.numbers(key, bounds, range, help);
  if (bounds.size() <= 2 && bounds.front() <= bounds.back()) return;
  options.fail(key, fmt::format("'{}' must be its least and then its greatest value, as in "
                                "[{:g}, {:g}], or one value to fix it",
                                key, *std::min_element(bounds.begin(), bounds.end()),
                                *std::max_element(bounds.begin(), bounds.end())));
}

std::vector<sea::SeaState> merge_headings(const std::vector<sea::SeaState>& seas) {
  double total = 0;
  std::map<std::pair<double, double>, double> shares;
  for (const sea::SeaState& sea : seas) {
    total += sea.probability;
    if (sea.probability > 0 && sea.height > 0) shares[{sea.period, sea.height}] += sea.probability;
  }
  std::vector<sea::SeaState> merged;
  merged.reserve(shares.size());
  for (const auto& [sea, share] : shares) {
    merged.push_back({.period = sea.first, .height = sea.second, .probability = share / total});
  }
  return merged;
}

}  // namespace

void BuoySettings::declare(Options& options) {
  sea::declare_climate(options, climate_name);
  options.choices("objectives", objectives, {"power", "cost_of_energy"},
                  {"Annual mean power (W, maximised), and a proxy for the cost of energy."});
  options.choice("pto", pto, {"shared", "per-sea"},
                 assumed("Whether all sea states share one stiffness and damping."));

  const auto published_top = [](const std::string& text) {
    return Help{text + " The default's least is skerry's assumption, and its greatest published."};
  };
  declare_bounds(options, "radius", radius, {kLeastLength, 50},
                 published_top("Bounds on the cylinder's radius, or its one value, m."));
  declare_bounds(options, "height", height, {kLeastLength, 100},
                 published_top("The same for its height, m."));
  declare_bounds(options, "tether_angle", tether_angle, {0, 85},
                 assumed("The same for the tethers' angle from the vertical, degrees."));
  declare_bounds(options, "attachment_angle", attachment_angle, {0, 90},
                 assumed("The same for where they meet the hull, seen from its centre, degrees "
                         "from straight down."));
  declare_bounds(options, "stiffness", stiffness, {1, 1e10},
                 assumed("The same for each tether's PTO stiffness, N/m."));
  declare_bounds(options, "damping", damping, {1, 1e10},
                 assumed("The same for its damping, N s/m."));

  options.number("water_depth", water.depth, {5, 200}, assumed("Down to the flat seabed, m."));
  options.number("submergence", water.submergence, {kLeastLength, 10},
                 assumed("Depth of the cylinder's top, m."));
  options.number("water_density", water.density, {900, 1300}, assumed("In kg/m3."));
  options.number("relative_density", hull.relative_density, {0.01, 0.99},
                 assumed("The buoy's uniform density over the water's."));
  options.number("surge_drag", hull.drag.surge, {0, 10},
                 assumed("Drag coefficient on the cylinder's profile."));
  options.number("heave_drag", hull.drag.heave, {0, 10}, assumed("Drag coefficient on its plan."));
  options.number("pitch_drag", hull.drag.pitch, {0, 10},
                 assumed("Drag coefficient on strips of both, in pitch."));
  options.number("drag_tolerance", hull.drag_tolerance, {1e-12, 0.1},
                 assumed("Relative error in speed at which the drag's linearisation ends."));
  options.number("peak_factor", peak_factor, {0, 10},
                 assumed("Standard deviations from the mean to a peak of force or motion."));
  options.number("anchor_mass_per_force", anchor_mass_per_force, {0, 10},
                 assumed("Mass of all three anchors over a tether's peak force, kg/N."));
  options.number("cost_exponent", cost_exponent, {0.1, 2},
                 assumed("The cost proxy is (kg / MWh a year) to this power."));
  options.flag("keep_taut", keep_taut,
               {"Whether a design is infeasible if a tether goes slack at a peak."});
  options.flag("keep_submerged", keep_submerged,
               {"Whether it is infeasible if its rim rises above still water at a peak."});
  sea::declare_frequencies(options, grid);
}

void BuoySettings::resolve(Options& options) {
  options.require("climate");
  const double room = water.depth - water.submergence - kLeastLength;
  if (height.back() > room) {
    const char* key = options.given("water_depth") ? "water_depth" : "submergence";
    options.fail(options.given("height") ? "height" : key,
                 fmt::format("a cylinder {:g} m high with its top {:g} m down does not clear the "
                             "seabed at {:g} m by {:g} m; lower 'height' or 'submergence', or "
                             "raise 'water_depth'",
                             height.back(), water.submergence, water.depth, kLeastLength));
  }
  sea::NamedClimate named = sea::load_climate(options, climate_name, grid);
  seas = merge_headings(named.climate.seas);
  climate_label = std::move(named.label);
  if (seas.size() > kMostSeas) {
    options.fail("climate", fmt::format("{} has {} different pairs of height and period, and at "
                                        "most {} are allowed; round them, such as to 0.5 m and 1 s",
                                        climate_label, seas.size(), kMostSeas));
  }
}

std::vector<Variable> BuoySettings::variables() const {
  std::vector<Variable> list{
      {"radius", radius.front(), radius.back(), "m"},
      {"height", height.front(), height.back(), "m"},
      {"tether_angle", tether_angle.front(), tether_angle.back(), "degrees"},
      {"attachment_angle", attachment_angle.front(), attachment_angle.back(), "degrees"}};
  for (std::size_t i = 0; i < (tunes_each_sea() ? seas.size() : 1); ++i) {
    const std::string sea = tunes_each_sea() ? fmt::format("_{}", i) : "";
    list.push_back(
        {"log10_stiffness" + sea, std::log10(stiffness.front()), std::log10(stiffness.back())});
    list.push_back(
        {"log10_damping" + sea, std::log10(damping.front()), std::log10(damping.back())});
  }
  return list;
}

std::vector<Objective> BuoySettings::goals() const {
  std::vector<Objective> list;
  list.reserve(objectives.size());
  for (const std::string& name : objectives) {
    list.push_back(name == "power" ? Objective{name, Sense::maximise, "W"} : Objective{name});
  }
  return list;
}

Resolution BuoySettings::resolution() const {
  const double clearance = Cylinder{radius.front(), height.back()}.clearance(water);
  return Resolution::needed(water, std::min({radius.front(), height.front(), clearance}),
                            grid.highest);
}

}  // namespace skerry::buoy
