#include "settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "built_in_climates.hpp"
#include "design_file.hpp"

namespace skerry::wave {
namespace {

constexpr double kLeasePerBuoy = 20000;  // m²
/// Any closer, the near field of the higher multipoles spoils the fast model's accuracy.
constexpr double kLeastSpacing = 50;  // m

std::string listed_climates() {
  std::string list;
  for (const std::string& name : built_in_climate_names())
    list += (list.empty() ? "" : ", ") + name;
  return list;
}

InputFile climate_file(Options& options, const std::string& path) {
  try {
    return options.file("climate");
  } catch (const InputError&) {
    if (path.find_first_of("./$") != std::string::npos) throw;
    options.fail("climate", fmt::format("the climate \"{}\" is neither built in nor a readable "
                                        "file; give a CSV file or one of {}",
                                        path, listed_climates()));
  }
}

}  // namespace

void WaveSettings::declare(Options& options) {
  options.text("climate", climate_name,
               {"A CSV file with the columns hs_m,tp_s,direction_deg,probability, or a synthetic "
                "sea: " +
                    listed_climates() + ".",
                "required"});
  options.number("buoys", buoys, {1, 1000}, {"How many buoys there are.", "required"});
  options.number("side", side, {1, 1e5}, {"Side of the square lease, m.", "sqrt(20000 buoys)"});
  options.number("spacing", spacing, {kLeastSpacing, 1e5},
                 {"Least distance between the centres of two buoys, m."});
  options.choice("pto", pto, pto_mode_names(),
                 {"Whether the power take-off's stiffness and damping are variables too."});
  options.choices("objectives", objectives, {"power", "cable", "area"},
                  {"Mean power (W, maximised), cable length (m) and hull area (m2)."});
}

void WaveSettings::resolve(Options& options) {
  options.require("climate");
  options.require("buoys");
  if (!side) side = std::sqrt(kLeasePerBuoy * static_cast<double>(*buoys));
  if (const std::size_t capacity = layout().capacity(); *buoys > capacity) {
    options.fail("buoys", fmt::format("{} buoys do not fit {:g} m apart on a lease of side {:g} m, "
                                      "which holds {}; lower 'buoys' or 'spacing', or raise 'side'",
                                      *buoys, spacing, *side, capacity));
  }
  if (const std::optional<std::string> name = match_built_in_climate(climate_name)) {
    climate = built_in_climate(*name);
    climate_label = "the synthetic " + *name + " sea";
  } else {
    const InputFile file = climate_file(options, climate_name);
    climate = read_climate(file);
    climate_label = "the climate " + file.name;
  }
}

Farm WaveSettings::farm() const {
  const std::vector<std::string> names = pto_mode_names();
  return {*buoys, static_cast<PtoMode>(std::find(names.begin(), names.end(), pto) - names.begin())};
}

Layout WaveSettings::layout() const { return {*buoys, Site({0, 0}, {*side, *side}), spacing}; }

}  // namespace skerry::wave
