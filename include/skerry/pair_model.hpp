#pragma once

#include <span>

#include "skerry/site.hpp"

namespace skerry {

/// Finds what pairs of points gain at many offsets, sooner than `Problem::pair_gain` does one by
/// one.
class PairModel {
 public:
  virtual ~PairModel() = default;

  /// Writes the `Problem::pair_gain` of each offset, or nearly that. It takes `Prices::pair` for
  /// each.
  virtual void pair_gains(std::span<const Point> offsets, std::span<float> gains) const = 0;
};

}  // namespace skerry
