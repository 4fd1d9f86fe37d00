#pragma once

#include <cstddef>
#include <vector>

namespace skerry::buoy {

/// One shape of the potential over a layer's depth, in the height y above the layer's floor.
struct Mode {
  double wavenumber = 0;  ///< 1/m
  double weight = 0;      ///< In sums over modes: 1 / ∫ shape² dy, 1/m.
};

/// Water between a flat floor and a surface on which dφ/dz = Kφ.
struct Layer {
  double depth = 0;    ///< m
  double surface = 0;  ///< K = ω²/g, 1/m; 0 makes it a rigid lid.

  /// The shape cosh(ky) / cosh(k depth), which needs K > 0.
  [[nodiscard]] Mode travelling() const;
  /// The shapes cos(ky) numbered from `first` to `last`. The lowest is number 1.
  [[nodiscard]] std::vector<Mode> evanescent(std::size_t first, std::size_t last) const;
  /// Stands for all from `first` on, in sums whose terms fall as n^(-7/3), as those of the flow
  /// round an edge do. It ends at `last`, which is even and at least twice `first`.
  [[nodiscard]] std::vector<Mode> evanescent_tail(std::size_t first, std::size_t last) const;
};

}  // namespace skerry::buoy
