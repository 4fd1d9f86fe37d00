#pragma once

#include <cstddef>
#include <span>

#include "wave/fast/fast_model.hpp"
#include "wave/model/farm.hpp"

namespace skerry::wave {

/// Steps of the fine grid in each step of a job's frequencies.
inline constexpr std::size_t kFineSteps = 4;

/// The width of a climate's bins of heading, as far as the headings show it, degrees.
double usual_heading_bin(const Climate& climate);

/// How many headings the fine grid has in each bin, which is `bin` degrees wide.
std::size_t fine_headings_per_bin(const Climate& climate, double bin);

/// The same seas at finer steps of frequency, each heading spread evenly over its bin.
Climate refined(const Climate& climate, double bin);

/// Scores designs on frequencies and headings that no search has seen.
class FineGrid {
 public:
  FineGrid(const Farm& farm, const Climate& fine_climate);

  /// By the fast model, W. Settings per frequency are interpolated linearly.
  double power(std::span<const double> design);
  /// Of one buoy alone with the default PTO, W.
  [[nodiscard]] double isolated_power() const { return model_.gain_unit(); }

 private:
  Farm farm_;
  Farm fine_farm_;
  FastModel model_;
};

}  // namespace skerry::wave
