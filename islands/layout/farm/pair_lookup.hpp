#pragma once

#include <cstddef>
#include <vector>

namespace skerry {

/// Points, in cells of a square table of gains by offset.
struct PairLookup {
  static constexpr std::size_t kPadding = 16;  ///< The arrays' length is a multiple of this.
  static constexpr float kNowhere = 1e15F;     ///< The x of a slot that takes no part.

  const float* table = nullptr;
  std::size_t reach = 0;  ///< The table's cells on each side of no offset.
  std::vector<float> x{};
  std::vector<float> y{};
  std::vector<float> weights{};

  /// The weighted sum of the interpolated gains between a place and the points, or minus infinity
  /// if one of them is nearer than `least`. Offsets beyond the table gain nothing.
  [[nodiscard]] float gain_at(float place_x, float place_y, float least) const;
};

}  // namespace skerry
