#include "sea/climate_keys.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "sea/built_in_climates.hpp"
#include "sea/fitted_climates.hpp"

namespace skerry::sea {
namespace {

constexpr Range kFrequencyRange{0.1, 3};  // rad/s

std::string listed_climates() {
  std::string list;
  for (const auto& names : {built_in_climate_names(), fitted_climate_names()}) {
    for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
  }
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

void declare_climate(Options& options, std::string& name) {
  options.text("climate", name,
               {"A CSV file with the columns hs_m,tp_s,direction_deg,probability, or a built-in "
                "sea: " +
                    listed_climates() + ".",
                "required"});
}

void declare_frequencies(Options& options, FrequencyGrid& grid) {
  options.number("frequencies", grid.count, {2, 1000},
                 {"How many evenly spaced frequencies the power is summed over."});
  options.number("lowest_frequency", grid.lowest, kFrequencyRange, {"The first of them, rad/s."});
  options.number("highest_frequency", grid.highest, kFrequencyRange, {"The last of them, rad/s."});
}

NamedClimate load_climate(Options& options, const std::string& name, const FrequencyGrid& grid,
                          const Absorber& absorbed) {
  const char* limit = options.given("lowest_frequency") ? "lowest_frequency" : "highest_frequency";
  if (grid.lowest >= grid.highest) {
    options.fail(limit,
                 fmt::format("'lowest_frequency' ({:g}) must be below 'highest_frequency' ({:g})",
                             grid.lowest, grid.highest));
  }
  Climate climate;
  std::string label;
  if (const std::optional<std::string> built_in = match_built_in_climate(name)) {
    climate = built_in_climate(*built_in, grid);
    label = "the synthetic " + *built_in + " sea";
  } else if (std::optional<Climate> fitted = fitted_climate(plain_word(name), grid)) {
    climate = std::move(*fitted);
    label = "the " + plain_word(name) + " sea";
  } else {
    const InputFile file = climate_file(options, name);
    climate = read_climate(file, grid, absorbed);
    label = "the climate " + file.name;
  }
  if (absorbed(climate) < kLeastPower) {
    options.fail(limit, fmt::format("a buoy absorbs nothing from {} at {} frequencies from {:g} to "
                                    "{:g} rad/s; it absorbs most near 0.8 rad/s",
                                    label, grid.count, grid.lowest, grid.highest));
  }
  return {std::move(climate), label};
}

}  // namespace skerry::sea
