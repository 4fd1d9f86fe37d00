#pragma once

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <map>
#include <numeric>
#include <sstream>
#include <stdexcept>
#include <string>

#include "skerry/random.hpp"
#include "skerry/solution.hpp"
#include "wave/fast/fast_model.hpp"
#include "wave/model/full_model.hpp"
#include "wave/wave_problem.hpp"

namespace skerry::wave {

/// How far the fast model's power may be from the full model's, relatively.
inline constexpr double kFastTolerance = 2e-4;

/// A file below the folder that SKERRY_DATA names.
inline InputFile data_file(const std::string& path) {
  const std::ifstream stream(std::getenv("SKERRY_DATA") + ("/" + path));
  if (!stream) throw std::runtime_error("SKERRY_DATA has no file " + path);
  std::ostringstream text;
  text << stream.rdbuf();
  return {path, text.str()};
}

using Keys = std::map<std::string, Value>;

inline std::unique_ptr<Problem> make(Keys keys) {
  keys.emplace("climate", "perth-like");
  keys.emplace("buoys", 2);
  Options options(keys);
  return wave_entry().make(options);
}

inline std::vector<double> metric(const Report& report, const std::string& name) {
  for (const Metric& found : report.metrics) {
    if (found.name == name) return found.values;
  }
  return {};
}

inline Climate spread_sea(double period, int headings) {
  std::vector<SeaState> seas(headings);
  for (int h = 0; h < headings; ++h) seas[h] = {360.0 * h / headings, period, 2, 1.0 + h % 3};
  return sea::make_climate(seas);
}

inline Layout default_lease(std::size_t buoys) {
  const double side = std::sqrt(20000.0 * static_cast<double>(buoys));
  return {buoys, Site({0, 0}, {side, side}), 50};
}

/// Feasible, with any PTO settings uniform within their bounds.
inline Design random_farm(const Farm& farm, std::uint64_t seed) {
  Random random(seed);
  const Layout lease = default_lease(farm.buoys);
  Design design(farm.variables());
  for (std::size_t i = 0; i < farm.buoys; ++i) {
    set_point(design, i, lease.site().random_point(random));
    for (std::size_t l = 0; l < farm.settings(); ++l) {
      design[farm.stiffness_index(i, l)] =
          random.uniform(kLowestPto.stiffness, kHighestPto.stiffness);
      design[farm.damping_index(i, l)] = random.uniform(kLowestPto.damping, kHighestPto.damping);
    }
  }
  lease.repair(design, random);
  return design;
}

inline double full_power(const Farm& farm, const Climate& climate, const Design& design,
                         FullSolver solver = FullSolver::iterative) {
  const std::vector<double> watts = full_model_powers(farm, climate, design, solver);
  return std::accumulate(watts.begin(), watts.end(), 0.0);
}

inline FastModel fast_model(const Farm& farm, const Climate& climate) {
  return {farm, climate, choose_band(farm, climate)};
}

}  // namespace skerry::wave
