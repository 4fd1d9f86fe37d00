#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "skerry/layout.hpp"
#include "wave/model/buoy.hpp"

namespace skerry::wave {

enum class PtoMode { fixed, per_buoy, per_frequency };

/// The meaning of a design's variables: x and y of every buoy, then each buoy's stiffnesses and
/// dampings in the order of a design file's columns.
struct Farm {
  std::size_t buoys = 0;
  PtoMode pto_mode = PtoMode::fixed;
  std::size_t frequencies = FrequencyGrid().count;

  /// How many stiffnesses, and as many dampings, each buoy has among the variables.
  [[nodiscard]] std::size_t settings() const {
    if (pto_mode == PtoMode::fixed) return 0;
    return pto_mode == PtoMode::per_buoy ? 1 : frequencies;
  }
  [[nodiscard]] std::size_t variables() const { return 2 * buoys * (1 + settings()); }
  /// The farm of only those buoys that a partial design has.
  [[nodiscard]] Farm placed(std::span<const double> design) const {
    Farm part = *this;
    part.buoys = design.size() / (2 + 2 * settings());
    return part;
  }

  [[nodiscard]] std::size_t stiffness_index(std::size_t buoy, std::size_t frequency) const {
    return 2 * (buoys + buoy * settings()) + (pto_mode == PtoMode::per_frequency ? frequency : 0);
  }
  [[nodiscard]] std::size_t damping_index(std::size_t buoy, std::size_t frequency) const {
    return stiffness_index(buoy, frequency) + settings();
  }

  /// Values far beyond the bounds are cut short here, so that the models' results stay finite.
  [[nodiscard]] Pto pto(std::span<const double> design, std::size_t buoy,
                        std::size_t frequency) const {
    if (pto_mode == PtoMode::fixed) return {};
    return {std::clamp(design[stiffness_index(buoy, frequency)], 0.0, 1e9),
            std::clamp(design[damping_index(buoy, frequency)], 0.0, 1e9)};
  }
};

/// Where the models put a buoy: as with the PTO, absurd coordinates are cut short.
inline Point buoy_position(std::span<const double> design, std::size_t buoy) {
  constexpr double kFarthest = 1e8;  // m
  const Point point = point_at(design, buoy);
  return {std::clamp(point.x, -kFarthest, kFarthest), std::clamp(point.y, -kFarthest, kFarthest)};
}

}  // namespace skerry::wave
