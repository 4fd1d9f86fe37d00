#include "wind/model/rose.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace skerry::wind {
namespace {

constexpr double kTopHatWidth = 360.0 / kTopHatSectors;

double degrees_between(double a, double b) { return std::abs(std::remainder(a - b, 360)); }

double sector_width(const Rose& rose) {
  double width = 45;
  for (std::size_t i = 0; i < rose.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      width = std::min(width, degrees_between(rose[i].bearing, rose[j].bearing));
    }
  }
  return std::max(width, 1e-3);
}

}  // namespace

Point Sector::towards() const {
  const double radians = bearing * std::numbers::pi / 180;
  return {-std::sin(radians), -std::cos(radians)};
}

double top_hat_bearing(std::size_t sector) {
  return 270 - kTopHatWidth * (static_cast<double>(sector) + 0.5);
}

Rose with_listed_speeds(Rose rose) {
  constexpr int kBins = 80;
  constexpr double kWidth = 0.5;  // m/s
  for (Sector& sector : rose) {
    if (sector.shape <= 0) continue;
    const auto exceeds = [&](int edge) {
      return std::exp(-std::pow(edge * kWidth / sector.scale, sector.shape));
    };
    for (int bin = 0; bin < kBins; ++bin) {
      sector.winds.push_back(
          {(bin + 0.5) * kWidth, sector.frequency * (exceeds(bin) - exceeds(bin + 1))});
    }
    sector.shape = 0;
  }
  return rose;
}

Rose split_sectors(const Rose& rose, std::size_t parts) {
  const auto count = static_cast<double>(parts);
  const double step = sector_width(rose) / count;
  Rose finer;
  for (Sector part : rose) {
    for (Wind& wind : part.winds) wind.probability /= count;
    const double first = part.bearing - step * (count - 1) / 2;
    for (std::size_t i = 0; i < parts; ++i) {
      part.bearing = first + static_cast<double>(i) * step;
      finer.push_back(part);
    }
  }
  return finer;
}

Rose in_top_hat_sectors(const Rose& rose) {
  const double width = sector_width(rose);
  Rose bins;
  for (std::size_t bin = 0; bin < kTopHatSectors; ++bin) {
    Sector& target = bins.emplace_back(Sector{top_hat_bearing(bin)});
    std::map<double, double> probability_of;
    for (const Sector& sector : rose) {
      const double apart = degrees_between(sector.bearing, target.bearing);
      const double overlap = std::min({(width + kTopHatWidth) / 2 - apart, width, kTopHatWidth});
      if (overlap <= 0) continue;
      for (const Wind& wind : sector.winds) {
        probability_of[wind.speed] += wind.probability * overlap / width;
      }
    }
    for (const auto& [speed, probability] : probability_of) {
      target.winds.push_back({speed, probability});
    }
  }
  return bins;
}

}  // namespace skerry::wind
