#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "climate.hpp"
#include "farm.hpp"
#include "skerry/layout.hpp"
#include "skerry/options.hpp"

namespace skerry::wave {

/// The keys of a wave job's [problem] table.
struct WaveSettings {
  std::string climate_name;
  std::optional<std::size_t> buoys;
  std::optional<double> side;
  double spacing = 50;
  std::string pto = "fixed";
  std::vector<std::string> objectives{"power"};

  // Filled in by `resolve`.
  Climate climate;
  std::string climate_label;

  void declare(Options& options);
  void resolve(Options& options);

  [[nodiscard]] Farm farm() const;
  [[nodiscard]] Layout layout() const;
};

}  // namespace skerry::wave
