#include "wave/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "sea/climate_keys.hpp"
#include "wave/fast/fine_grid.hpp"
#include "wave/input/design_file.hpp"

namespace skerry::wave {
namespace {

constexpr double kLeasePerBuoy = 20000;  // m²
/// Any closer, the near field of the higher multipoles spoils the fast model's accuracy.
constexpr double kLeastSpacing = 50;  // m

}  // namespace

void WaveSettings::declare(Options& options) {
  sea::declare_climate(options, climate_name);
  options.number("buoys", buoys, {1, 1000}, {"How many buoys there are.", "required"});
  options.number("side", side, {1, 1e5}, {"Side of the square lease, m.", "sqrt(20000 buoys)"});
  site.declare(options, "the square lease");
  options.number("spacing", spacing, {kLeastSpacing, 1e5},
                 {"Least distance between the centres of two buoys, m."});
  options.choice("pto", pto, pto_mode_names(),
                 {"Whether the power take-off's stiffness and damping are variables too."});
  sea::declare_frequencies(options, grid);
  options.number(
      "heading_bin", heading_bin, {0, 90},
      {"Degrees over which the metric fine_power spreads each of the climate's headings.",
       "the least gap between headings, or 15 if that passes 45"});
  options.choices("objectives", objectives, {"power", "cable", "area"},
                  {"Mean power (W, maximised), cable length (m) and hull area (m2)."});
}

void WaveSettings::resolve(Options& options) {
  options.require("climate");
  options.require("buoys");
  resolve_rules(options);
  resolve_climate(options);
}

void WaveSettings::resolve_climate(Options& options) {
  sea::NamedClimate named = sea::load_climate(
      options, climate_name, grid, [](const Climate& seas) { return isolated_power(seas); });
  climate = std::move(named.climate);
  climate_label = std::move(named.label);
  if (!heading_bin) heading_bin = usual_heading_bin(climate);
}

void WaveSettings::resolve_rules(Options& options) {
  const std::vector<std::string> names = pto_mode_names();
  const Farm farm{buoys.value(),
                  static_cast<PtoMode>(std::find(names.begin(), names.end(), pto) - names.begin()),
                  grid.count};
  std::optional<Site> lease;
  if (site.boundary.empty()) {
    if (!side) side = std::sqrt(kLeasePerBuoy * static_cast<double>(farm.buoys));
    lease = Site({0, 0}, {*side, *side});
  } else if (side) {
    options.fail("side", "'side' and 'boundary' both describe the site; keep one");
  }
  const Site ground = site.read(options, lease);
  site_label =
      side ? fmt::format("a {:.0f} m square", *side)
           : fmt::format("a site of {:.0f} by {:.0f} m", ground.upper().x - ground.lower().x,
                         ground.upper().y - ground.lower().y);
  if (!site.exclusions.empty()) site_label += " with exclusion zones";

  std::vector<double> usual_pto(farm.settings(), Pto().stiffness);
  usual_pto.resize(2 * farm.settings(), Pto().damping);
  rules = {farm, Layout(farm.buoys, ground, spacing, Counting::partial, usual_pto), objectives};
  if (const std::size_t capacity = rules->layout.capacity(); farm.buoys > capacity) {
    options.fail("buoys", fmt::format("{} buoys do not fit {:g} m apart on {}, where the densest "
                                      "packing found holds {}; lower 'buoys' or 'spacing', or {}",
                                      farm.buoys, spacing, site_label, capacity,
                                      side ? "raise 'side'" : "widen 'boundary'"));
  }
}

}  // namespace skerry::wave
