#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "skerry/site_keys.hpp"
#include "wind/model/farm_model.hpp"

namespace skerry::wind {

/// The keys of `type = "wind"`, and the farm that they describe.
struct WindSettings {
  std::string model = "iea37";
  std::string scenario;
  std::optional<std::size_t> turbines;
  std::string free_count;
  std::optional<std::size_t> most_turbines;
  SiteKeys site;
  double tolerance = 0;
  std::optional<double> spacing;
  std::string spacing_text;
  std::string rose;
  std::size_t sector_parts = 1;
  std::string turbine;
  std::optional<double> diameter;
  std::vector<double> hub_heights;
  std::optional<double> roughness;
  std::optional<double> rose_height;
  std::vector<std::string> objectives{"energy"};

  // Filled in by `resolve`.
  std::optional<Farm> farm;
  bool count_is_given = false;
  std::optional<double> stated_lone_energy;
  std::vector<std::string> warnings;

  void declare(Options& options);
  void resolve(Options& options);
};

}  // namespace skerry::wind
