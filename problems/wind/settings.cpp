#include "wind/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "skerry/reading.hpp"
#include "wind/input/iea_files.hpp"
#include "wind/input/rose_file.hpp"
#include "wind/input/scenario_file.hpp"
#include "wind/input/turbine_file.hpp"

namespace skerry::wind {
namespace {

std::vector<std::string> model_names() { return {"windflo", "deem", "iea37"}; }

template <class Enum>
Enum named(const std::vector<std::string>& names, const std::string& name) {
  return static_cast<Enum>(std::find(names.begin(), names.end(), name) - names.begin());
}

void reject_unless(bool applies, const Options& options, std::string_view key,
                   std::string_view needs) {
  if (!applies && options.given(key)) options.fail(key, fmt::format("'{}' needs {}", key, needs));
}

/// Turns the keys into a farm. A key overrides what the scenario says of the same thing.
class Resolver {
 public:
  Resolver(WindSettings& settings, Options& options) : keys_(settings), options_(options) {
    plant_.model = named<Model>(model_names(), keys_.model);
    if (!keys_.scenario.empty()) {
      const InputFile file = options.file("scenario");
      if (plant_.is_gaussian()) {
        iea_case_ = read_iea_case(file);
      } else {
        scenario_ = read_scenario(file);
      }
    }
  }

  Farm farm() {
    read_turbine();
    read_rose();
    read_heights();
    if (!(plant_.lone_energy(0) > 0)) {
      options_.fail("rose", "no wind of the rose turns the turbine; check the speeds in both");
    }
    if (scenario_ && plant_.turbine.curve == Turbine::Curve::steps && keys_.hub_heights.empty()) {
      keys_.stated_lone_energy = scenario_->lone_energy;
    }
    return {plant_, layout(), goals()};
  }

 private:
  InputFile file_of(std::string_view key, std::string& path, std::string IeaCase::*reference) {
    if (!path.empty() || !iea_case_) return options_.file(key);
    path = (*iea_case_).*reference;
    return options_.file_beside("scenario", path, key);
  }

  void read_turbine() {
    bool is_table = false;
    if (keys_.turbine.empty() && scenario_ && keys_.rose.empty()) {
      plant_.turbine = own_turbine(plant_.model);
    } else {
      const InputFile file = file_of("turbine", keys_.turbine, &IeaCase::turbine_file);
      is_table = !is_iea_file(file);
      if (is_table) options_.require("diameter");
      plant_.turbine =
          is_table ? read_turbine_table(file, *keys_.diameter) : read_iea_turbine(file);
    }
    reject_unless(is_table, options_, "diameter",
                  "a CSV file as 'turbine'; the others have their own");
  }

  void read_rose() {
    Rose& rose = plant_.rose;
    reject_unless(keys_.sector_parts == 1 || plant_.is_gaussian(), options_, "sector_parts",
                  "model = \"iea37\"");
    if (keys_.rose.empty() && scenario_) {
      const bool takes_weibull = plant_.turbine.curve == Turbine::Curve::steps;
      rose = takes_weibull ? scenario_->rose : with_listed_speeds(scenario_->rose);
    } else {
      const InputFile file = file_of("rose", keys_.rose, &IeaCase::rose_file);
      const bool is_table = !is_iea_file(file);
      rose = is_table ? read_rose_table(file, keys_.warnings) : read_iea_rose(file);
      reject_unless(rose.size() * keys_.sector_parts <= kMostDirections, options_, "sector_parts",
                    fmt::format("to give {} directions at most", kMostDirections));
      rose =
          plant_.is_gaussian() ? split_sectors(rose, keys_.sector_parts) : in_top_hat_sectors(rose);
      if (is_table && plant_.is_gaussian() && rose.size() < 36) {
        keys_.warnings.push_back(fmt::format(
            "with only {} wind directions, a layout can hide its wakes between them; raise "
            "'sector_parts' for one that holds up in real wind",
            rose.size()));
      }
    }
    if (plant_.turbine.curve == Turbine::Curve::table) {
      plant_.turbine.thrust = typical_thrust(plant_.turbine, rose);
    }
  }

  void read_heights() {
    std::vector<double>& heights = keys_.hub_heights;
    reject_unless(plant_.model == Model::deem, options_, "hub_heights", "model = \"deem\"");
    reject_unless(!heights.empty() && keys_.rose_height, options_, "roughness",
                  "'hub_heights' and 'rose_height'");
    reject_unless(keys_.roughness.has_value(), options_, "rose_height", "'roughness'");
    if (heights.empty()) return;
    std::sort(heights.begin(), heights.end());
    heights.erase(std::unique(heights.begin(), heights.end()), heights.end());
    reject_unless(heights.size() <= 16, options_, "hub_heights", "to list 16 heights at most");
    plant_.heights.clear();
    for (const double metres : heights) {
      const auto profile = [&](double at) { return std::log(at / *keys_.roughness); };
      plant_.heights.push_back(
          {metres, keys_.roughness ? profile(metres) / profile(*keys_.rose_height) : 1});
    }
  }

  [[nodiscard]] Site site() const {
    std::optional<Site> usual;
    if (scenario_) {
      // In the deem model whole rotors stay within the site.
      const double margin = plant_.model == Model::deem ? plant_.radius() : 0;
      if (std::min(scenario_->size.x, scenario_->size.y) <= 2 * margin) {
        options_.fail("scenario", "the scenario's site is narrower than one rotor");
      }
      usual = Site({margin, margin}, {scenario_->size.x - margin, scenario_->size.y - margin});
    }
    const Site drawn = keys_.site.read(options_, usual, [](const InputFile& file) {
      return is_iea_file(file) ? read_iea_boundaries(file) : read_polygons(file);
    });
    Site open = scenario_ ? drawn.without(scenario_->obstacles) : drawn;
    if (open.is_empty()) options_.fail("scenario", "the obstacles cover the whole site");
    return open;
  }

  double spacing() {
    const double diameter = plant_.turbine.diameter;
    if (!keys_.spacing && keys_.spacing_text.empty()) {
      keys_.spacing = diameter * (plant_.is_gaussian() ? 2 : plant_.model == Model::deem ? 2.5 : 4);
    }
    double metres = keys_.spacing.value_or(NAN);
    if (!keys_.spacing) {
      const std::string text = plain_word(keys_.spacing_text);
      const std::string unit =
          plain_word(std::from_chars(text.c_str(), text.c_str() + text.size(), metres).ptr);
      const bool in_diameters = unit == "d" || unit == "diameter" || unit == "diameters";
      if (!std::isfinite(metres) || (!in_diameters && unit != "m")) {
        options_.fail("spacing", fmt::format("\"{}\" is not a spacing; write metres, such as 400, "
                                             "or rotor diameters, such as \"4D\"",
                                             keys_.spacing_text));
      }
      if (in_diameters) metres *= diameter;
    }
    if (metres < diameter || metres > 1e6) {
      options_.fail("spacing", fmt::format("a spacing of {:g} m must be from one rotor diameter, "
                                           "{:g} m, to 1000 km; for diameters write \"4D\"",
                                           metres, diameter));
    }
    return metres;
  }

  Layout layout() {
    const Site ground = site();
    const double apart = spacing();
    const std::vector<double> own(plant_.heights.size() > 1 ? 1 : 0, 0);
    reject_unless(!keys_.free_count.empty(), options_, "most_turbines", "turbines = \"free\"");
    if (!keys_.free_count.empty()) {
      if (!keys_.most_turbines) {
        // A search can beat the packing that was found by a little.
        const std::size_t packed = Layout(kMostTurbines, ground, apart).capacity();
        keys_.most_turbines = std::min(packed + packed / 20 + 4, kMostTurbines);
      }
      return {*keys_.most_turbines, ground, apart, Counting::free, own};
    }
    keys_.count_is_given = keys_.turbines.has_value();
    if (!keys_.turbines && scenario_) keys_.turbines = scenario_->turbines;
    if (!keys_.turbines && iea_case_) keys_.turbines = iea_case_->places.size();
    if (!keys_.turbines) options_.require("turbines");
    if (*keys_.turbines > kMostTurbines) {
      reject_excess({keys_.scenario}, kMostTurbines, "turbines", "set 'turbines' in the job");
    }
    Layout layout(*keys_.turbines, ground, apart, Counting::partial, own);
    if (const std::size_t capacity = layout.capacity(); capacity < *keys_.turbines) {
      options_.fail(
          "turbines",
          fmt::format("{} turbines do not fit {:g} m apart on this site of {:.0f} by "
                      "{:.0f} m, where the densest packing found holds {}; lower "
                      "'turbines' or 'spacing', or let turbines = \"free\" seek a denser one",
                      *keys_.turbines, apart, ground.upper().x - ground.lower().x,
                      ground.upper().y - ground.lower().y, capacity));
    }
    return layout;
  }

  std::vector<Goal> goals() {
    std::vector<Goal> list;
    for (const std::string& name : keys_.objectives)
      list.push_back(named<Goal>(goal_names(), name));
    if (plant_.model != Model::windflo &&
        std::count(list.begin(), list.end(), Goal::cost_of_energy) > 0) {
      options_.fail("objectives", "only model = \"windflo\" has a cost_of_energy");
    }
    if (!keys_.free_count.empty() && list == std::vector{Goal::energy}) {
      keys_.warnings.emplace_back(
          "a free count with energy alone fills the site, whatever the turbines cost; set "
          "objectives = [\"cost_of_energy\"] in the windflo model, or add \"cable\"");
    }
    return list;
  }

  WindSettings& keys_;
  Options& options_;
  Plant plant_;
  std::optional<Scenario> scenario_;
  std::optional<IeaCase> iea_case_;
};

}  // namespace

void WindSettings::declare(Options& options) {
  options.choice("model", model, model_names(),
                 {"The wake model: the GECCO competitions' cones, Wang et al.'s wide ones, or IEA "
                  "Wind Task 37's Gaussian."});
  options.text("scenario", scenario,
               {"A benchmark's file: WindFLO XML for windflo and deem, a case's YAML for iea37. "
                "The other keys override it.",
                "none"});
  options.count_or_choice("turbines", turbines, {1, kMostTurbines}, free_count, {"free"},
                          {"How many turbines there are.", "the scenario's"});
  options.number("most_turbines", most_turbines, {1, kMostTurbines},
                 {"The largest free count.", "a little more than the densest packing found"});
  site.declare(options, "the XML scenario's rectangle; otherwise required");
  options.number("tolerance", tolerance, {0, 1000},
                 {"Metres by which a layout that you evaluate may overstep the site. Searches "
                  "never use it."});
  options.number_or_text("spacing", spacing, spacing_text,
                         {"Least distance between two turbines: metres, or rotor diameters as "
                          "in \"4D\".",
                          "4D for windflo, 2.5D for deem, 2D for iea37"});
  options.text("rose", rose,
               {"A CSV file with direction (degrees clockwise from north that the wind comes "
                "from), frequency, and speed or weibull_a,weibull_k; or an IEA37 YAML file.",
                "the scenario's"});
  options.number("sector_parts", sector_parts, {1, 360},
                 {"For iea37, how many directions each sector of the rose is spread over."});
  options.text("turbine", turbine,
               {"A CSV file with speed,power_kw,thrust_coefficient, or an IEA37 YAML file.",
                "the scenario's"});
  options.number("diameter", diameter, {1, 1000},
                 {"Of the rotor of a turbine in a CSV file, m.", "required with one"});
  options.numbers("hub_heights", hub_heights, {10, 1000},
                  {"For deem, the heights that each turbine chooses from, m.", "all alike"});
  options.number("roughness", roughness, {1e-6, 5},
                 {"The ground's roughness length for a logarithmic wind shear, m.", "no shear"});
  options.number("rose_height", rose_height, {10, 1000},
                 {"The height at which the rose holds, m.", "required with roughness"});
  options.choices("objectives", objectives, goal_names(),
                  {"Energy (maximised), windflo's cost of energy, cable length (m) and hull "
                   "area (m2)."});
}

void WindSettings::resolve(Options& options) { farm = Resolver(*this, options).farm(); }

}  // namespace skerry::wind
