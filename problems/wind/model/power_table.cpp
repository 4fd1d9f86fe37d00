#include "wind/model/power_table.hpp"

namespace skerry::wind {

// Weibull sectors give a smooth curve, which 512 pieces follow to 1e-10. Listed speeds give one
// with many small corners, where more pieces would cost cache and gain little.
PowerTable::PowerTable(const Plant& plant)
    : stride_(plant.turbine.curve == Turbine::Curve::steps ? 513 : 129),
      scale_(static_cast<double>(stride_ - 1)) {
  for (std::size_t height = 0; height < plant.heights.size(); ++height) {
    for (const Sector& sector : plant.rose) {
      std::vector<double> values(stride_);
      for (std::size_t i = 0; i < stride_; ++i) {
        values[i] = plant.energy_in(sector, height, static_cast<double>(i) / scale_);
      }
      // Differences of the fourth order, per piece.
      const auto slope = [&](std::size_t i) {
        const double* near = &values[i];
        if (i + 2 >= stride_) return near[0] - near[-1];
        if (i >= 2) return (8 * (near[1] - near[-1]) - near[2] + near[-2]) / 12;
        return (-25 * near[0] + 48 * near[1] - 36 * near[2] + 16 * near[3] - 3 * near[4]) / 12;
      };
      for (std::size_t i = 0; i + 1 < stride_; ++i) {
        const double rise = values[i + 1] - values[i];
        pieces_.push_back({{values[i], slope(i), 3 * rise - 2 * slope(i) - slope(i + 1),
                            slope(i) + slope(i + 1) - 2 * rise}});
      }
      pieces_.push_back({{values.back(), 0, 0, 0}});
    }
  }
}

}  // namespace skerry::wind
