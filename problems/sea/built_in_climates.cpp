#include "sea/built_in_climates.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <string_view>
#include <utility>

namespace skerry::sea {
namespace {

constexpr double kHeadingBin = 15;  // degrees
constexpr double kPeriodBin = 1;    // s

/// A normal distribution, cut off at two deviations.
struct Bell {
  double mean = 0;
  double deviation = 1;
};

/// Seas of one origin, whose periods and headings are independent. Power is linear in the square
/// of the height, so the heights' root mean square stands for their whole distribution.
struct WaveSystem {
  std::string_view climate;
  double share = 1;
  double height = 0;  // m
  Bell period;        // s
  Bell heading;       // degrees
};

constexpr std::array kWaveSystems{
    WaveSystem{"perth-like", 1, 2.5, {13, 1.6}, {240, 14}},
    WaveSystem{"sydney-like", 0.7, 2.1, {10, 1.6}, {155, 25}},
    WaveSystem{"sydney-like", 0.3, 1.7, {8, 1.4}, {70, 25}},
    WaveSystem{"adelaide-like", 1, 2.6, {13.5, 1.5}, {225, 12}},
    WaveSystem{"tasmania-like", 1, 3.7, {12, 1.7}, {247.5, 17}},
};

struct Bin {
  double centre = 0;
  double probability = 0;
};

std::vector<Bin> binned(Bell bell, double width) {
  std::vector<Bin> bins;
  double total = 0;
  for (int i = 0; (i + 0.5) * width <= bell.mean + 2 * bell.deviation; ++i) {
    const double centre = (i + 0.5) * width;
    const double score = (centre - bell.mean) / bell.deviation;
    if (score < -2) continue;
    bins.push_back({centre, std::exp(-score * score / 2)});
    total += bins.back().probability;
  }
  for (Bin& bin : bins) bin.probability /= total;
  return bins;
}

}  // namespace

std::vector<std::string> built_in_climate_names() {
  std::vector<std::string> names;
  for (const WaveSystem& system : kWaveSystems) {
    if (names.empty() || names.back() != system.climate) names.emplace_back(system.climate);
  }
  return names;
}

std::optional<std::string> match_built_in_climate(std::string text) {
  for (char& letter : text) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  if (!text.ends_with("-like")) text += "-like";
  const std::vector<std::string> names = built_in_climate_names();
  if (std::find(names.begin(), names.end(), text) == names.end()) return std::nullopt;
  return text;
}

Climate built_in_climate(const std::string& name, const FrequencyGrid& grid) {
  std::vector<SeaState> seas;
  for (const WaveSystem& system : kWaveSystems) {
    if (system.climate != name) continue;
    for (const Bin& heading : binned(system.heading, kHeadingBin)) {
      for (const Bin& period : binned(system.period, kPeriodBin)) {
        seas.push_back({heading.centre, period.centre, system.height,
                        system.share * heading.probability * period.probability});
      }
    }
  }
  return make_climate(std::move(seas), grid);
}

}  // namespace skerry::sea
