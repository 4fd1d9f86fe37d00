#include "statistics/grid_volume.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace skerry {

GridVolume::GridVolume(std::size_t objectives)
    : columns_(objectives == 2 ? 1024 : 64),
      rows_(objectives == 2 ? 1 : 64),
      depths_(columns_ * rows_) {}

void GridVolume::add(std::span<const double> costs) {
  if (!std::all_of(costs.begin(), costs.end(), [](double cost) { return cost < 1; })) return;
  const auto cell = [](double cost, std::size_t cells) {
    return static_cast<std::size_t>(std::ceil(std::max(cost, 0.0) * static_cast<double>(cells)));
  };
  const std::size_t column = cell(costs[0], columns_);
  const std::size_t row = rows_ == 1 ? 0 : cell(costs[1], rows_);
  if (column == columns_ || row == rows_) return;
  const double depth = 1 - std::max(costs.back(), 0.0);
  if (depth <= depths_[row * columns_ + column]) return;
  depths_[row * columns_ + column] = depth;
  has_changed_ = true;
}

double GridVolume::volume() {
  if (!std::exchange(has_changed_, false)) return volume_;
  double sum = 0;
  for (std::size_t row = 0, cell = 0; row < rows_; ++row) {
    for (std::size_t column = 0; column < columns_; ++column, ++cell) {
      if (column > 0) depths_[cell] = std::max(depths_[cell], depths_[cell - 1]);
      if (row > 0) depths_[cell] = std::max(depths_[cell], depths_[cell - columns_]);
      sum += depths_[cell];
    }
  }
  return volume_ = sum / static_cast<double>(depths_.size());
}

}  // namespace skerry
