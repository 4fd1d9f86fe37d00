#include "sea/climate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>
#include <string_view>
#include <tuple>
#include <utility>

#include "sea/constants.hpp"
#include "skerry/reading.hpp"

namespace skerry::sea {
namespace {

using std::numbers::pi;

constexpr std::size_t kMostHeadings = 360;
constexpr std::size_t kMostSeas = 500'000;

/// Pierson-Moskowitz, m² s.
double spectrum(const SeaState& sea, double omega) {
  const double shape = std::pow(2 * pi / (sea.period * omega), 4);
  return 5.0 / 16 * sea.height * sea.height / omega * shape * std::exp(-1.25 * shape);
}

double within_one_turn(double degrees) { return degrees - 360 * std::floor(degrees / 360); }

std::size_t count_headings(const std::vector<SeaState>& seas) {
  std::set<double> directions;
  for (const SeaState& sea : seas) {
    if (sea.probability > 0 && sea.height > 0) directions.insert(within_one_turn(sea.direction));
  }
  return directions.size();
}

SeaState read_sea(const Table& table, std::size_t row) {
  const auto within = [&](std::string_view column, double lowest, double highest,
                          std::string_view meaning) {
    const double value = table.number(row, column);
    if (value < lowest || value > highest) {
      throw InputError(table.origin(row), fmt::format("{} is {}; give {}, from {:g} to {:g}",
                                                      column, value, meaning, lowest, highest));
    }
    return value;
  };
  SeaState sea;
  sea.probability = within("probability", 0, 1e15, "a fraction, a percentage or a count");
  sea.height = within("hs_m", 0, 30, "the significant wave height in metres");
  // Tables often list a calm with no period.
  const double shortest = sea.height == 0 || sea.probability == 0 ? 0 : 0.5;
  sea.period = within("tp_s", shortest, 40, "the peak period in seconds");
  sea.direction = within("direction_deg", -360, 720, "the heading of travel in degrees");
  return sea;
}

}  // namespace

double Climate::total_weight(std::size_t frequency) const {
  return std::accumulate(weights[frequency].begin(), weights[frequency].end(), 0.0);
}

double most_absorbed(const Climate& climate) {
  double watts = 0;
  for (std::size_t l = 0; l < climate.frequencies.size(); ++l) {
    watts +=
        climate.total_weight(l) * 0.75 * kDensity * std::pow(kGravity / climate.frequencies[l], 3);
  }
  return watts;
}

Climate make_climate(std::vector<SeaState> seas, const FrequencyGrid& grid) {
  for (SeaState& sea : seas) sea.direction = within_one_turn(sea.direction);
  std::sort(seas.begin(), seas.end(), [](const SeaState& a, const SeaState& b) {
    return std::tie(a.direction, a.period, a.height, a.probability) <
           std::tie(b.direction, b.period, b.height, b.probability);
  });
  double total = 0;
  for (const SeaState& sea : seas) total += sea.probability;

  Climate climate{seas, grid, {}, {}, std::vector<std::vector<double>>(grid.count)};
  for (std::size_t l = 0; l < grid.count; ++l) {
    climate.frequencies.push_back(grid.lowest + grid.step() * static_cast<double>(l));
  }
  for (const SeaState& sea : seas) {
    if (sea.probability == 0 || sea.height == 0) continue;
    const double heading = sea.direction * pi / 180;
    if (climate.headings.empty() || climate.headings.back() != heading) {
      climate.headings.push_back(heading);
      for (std::vector<double>& weights : climate.weights) weights.push_back(0);
    }
    for (std::size_t l = 0; l < grid.count; ++l) {
      const double width = l == 0 || l + 1 == grid.count ? grid.step() / 2 : grid.step();
      climate.weights[l].back() +=
          2 * width * sea.probability / total * spectrum(sea, climate.frequencies[l]);
    }
  }
  return climate;
}

Climate read_climate(const InputFile& file, const FrequencyGrid& grid, const Absorber& absorbed) {
  const Table table(file, {"hs_m", "tp_s", "direction_deg", "probability"},
                    {in_units({"probability"}, {"%", "h"})});
  if (table.rows() > kMostSeas) {
    reject_excess(table.origin(kMostSeas), kMostSeas, "sea states", "gather them into bins");
  }
  std::vector<SeaState> seas;
  for (std::size_t row = 0; row < table.rows(); ++row) seas.push_back(read_sea(table, row));
  if (std::all_of(seas.begin(), seas.end(), [](SeaState sea) { return sea.probability == 0; })) {
    throw InputError(table.header_origin(),
                     "every probability is 0; give at least one sea state a positive one");
  }
  if (const std::size_t headings = count_headings(seas); headings > kMostHeadings) {
    throw InputError(table.header_origin(),
                     fmt::format("there are {} different directions, and at most {} are allowed; "
                                 "round them to bins, such as 15 degrees",
                                 headings, kMostHeadings));
  }
  Climate climate = make_climate(std::move(seas), grid);
  if (absorbed(climate) < kLeastPower) {
    throw InputError(
        table.header_origin(),
        fmt::format(
            "these seas have no waves with periods of {:.0f} to {:.0f} s, so a buoy absorbs "
            "nothing; check that hs_m is in metres and tp_s in seconds",
            2 * pi / grid.highest, 2 * pi / grid.lowest));
  }
  return climate;
}

}  // namespace skerry::sea
