#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "skerry/options.hpp"
#include "skerry/site_keys.hpp"
#include "wave/farm_rules.hpp"
#include "wave/model/buoy.hpp"

namespace skerry::wave {

/// The keys of a wave job's [problem] table.
struct WaveSettings {
  std::string climate_name;
  std::optional<std::size_t> buoys;
  std::optional<double> side;
  SiteKeys site;
  double spacing = 50;
  std::string pto = "fixed";
  FrequencyGrid grid;
  std::optional<double> heading_bin;
  std::vector<std::string> objectives{"power"};

  // Filled in by `resolve`.
  Climate climate;
  std::string climate_label;
  std::optional<FarmRules> rules;
  std::string site_label;

  void declare(Options& options);
  void resolve(Options& options);

 private:
  void resolve_climate(Options& options);
  void resolve_rules(Options& options);
};

}  // namespace skerry::wave
