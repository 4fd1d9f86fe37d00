#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "wind/model/plant.hpp"

namespace skerry::wind {

/// A turbine's energy in each sector against its deficit, as cubic Hermite pieces. In the sum of
/// squares the same curve would have a square-root corner at 0.
class PowerTable {
 public:
  explicit PowerTable(const Plant& plant);

  /// A `row` is a sector's number, plus the number of sectors for each hub height.
  [[nodiscard]] double energy(std::size_t row, double deficit) const {
    double along = 0;
    const Piece& piece = piece_at(row, deficit, along);
    return (piece[0] + along * piece[1]) + along * along * (piece[2] + along * piece[3]);
  }

  [[nodiscard]] double slope(std::size_t row, double deficit) const {
    double along = 0;
    const Piece& piece = piece_at(row, deficit, along);
    return scale_ * (piece[1] + along * (2 * piece[2] + along * 3 * piece[3]));
  }

 private:
  struct alignas(32) Piece : std::array<double, 4> {};

  const Piece& piece_at(std::size_t row, double deficit, double& along) const {
    // In this order NaN becomes 1.
    const double place = std::min(1.0, deficit) * scale_;
    const int index = static_cast<int>(place);
    along = place - index;
    return pieces_[row * stride_ + index];
  }

  std::size_t stride_;  ///< The pieces of a row, and a flat one for a deficit of 1.
  double scale_;
  std::vector<Piece> pieces_;
};

}  // namespace skerry::wind
