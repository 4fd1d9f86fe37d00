#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "skerry/input.hpp"
#include "skerry/site.hpp"
#include "wind/model/rose.hpp"

namespace skerry::wind {

/// A WindFLO XML file. Nothing in it says whether it is for the windflo or the deem model.
struct Scenario {
  Rose rose;
  Point size;
  std::vector<Polygon> obstacles;
  std::optional<std::size_t> turbines;
  std::optional<double> lone_energy;  ///< Rounded, but the competition's ratios use it.
};

Scenario read_scenario(const InputFile& file);

}  // namespace skerry::wind
