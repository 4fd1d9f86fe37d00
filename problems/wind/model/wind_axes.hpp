#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "wind/model/plant.hpp"
#include "wind/model/power_table.hpp"

namespace skerry::wind {

/// A rose laid out for the Gaussian kernel. Reversing the wind only swaps the roles in a pair, so
/// opposite sectors share an axis. A turbine has one cell for the wind along each axis, and then
/// one for the wind against each. Axes are in order of bearing, so a pair's wakes fill few vectors.
struct WindAxes {
  static constexpr std::size_t kCalm = std::numeric_limits<std::size_t>::max();
  /// Up to this deficit, the first `rated_speeds` keep a turbine at its rated power.
  static constexpr double kMildDeficit = 0.2;

  /// Pads the axes with calm ones to a multiple of `lanes`.
  WindAxes(const Plant& plant, std::size_t lanes);

  [[nodiscard]] std::size_t axes() const { return east.size(); }
  [[nodiscard]] std::size_t cells() const { return sectors.size(); }

  // The wind's unit vector along each axis.
  std::vector<double> east;
  std::vector<double> north;
  std::vector<std::size_t> sectors;  ///< Of each cell, in the rose; or `kCalm`.

  /// Unless the turbine's cubic can be summed exactly over speeds that all sectors share.
  std::optional<PowerTable> table;
  // At speed k a turbine is (1 - deficit) ramps[k] - ramp_start of the way up its cubic.
  std::vector<double> ramps;  ///< Descending.
  double ramp_start = 0;
  std::vector<double> weights;  ///< The energy at rated power, for each speed and then each cell.
  std::size_t rated_speeds = 0;
  std::vector<double> rated_weights;  ///< Each cell's sum over those speeds.
};

}  // namespace skerry::wind
