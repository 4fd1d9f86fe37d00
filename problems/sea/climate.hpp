#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "skerry/input.hpp"

namespace skerry::sea {

/// Equal steps of angular frequency, over which spectra are integrated by the trapezium rule. The
/// defaults are the thesis's.
struct FrequencyGrid {
  std::size_t count = 50;
  double lowest = 0.2;  ///< rad/s
  double highest = 2;   ///< rad/s

  [[nodiscard]] double step() const { return (highest - lowest) / static_cast<double>(count - 1); }
};

/// A climate in which a buoy absorbs less than this is refused, W.
inline constexpr double kLeastPower = 1e-3;

/// A long-crested sea with a Pierson-Moskowitz spectrum.
struct SeaState {
  double direction = 0;    ///< Heading of travel, degrees anticlockwise from +x.
  double period = 0;       ///< At the spectrum's peak, s.
  double height = 0;       ///< Significant, m.
  double probability = 0;  ///< On any scale.
};

/// A year's seas as a sum of regular waves.
struct Climate {
  std::vector<SeaState> seas;
  FrequencyGrid grid;
  std::vector<double> frequencies;  ///< rad/s
  std::vector<double> headings;     ///< rad
  /// By frequency, then heading: the mean squared amplitude, m².
  std::vector<std::vector<double>> weights;

  /// Over all headings, m².
  [[nodiscard]] double total_weight(std::size_t frequency) const;
};

/// The mean watts that one device alone takes from a climate.
using Absorber = std::function<double(const Climate&)>;

/// The most that any axisymmetric body can take in deep water, by heave and surge: the flux through
/// a width of 3 / k (Budal and Falnes 1975; Evans 1976).
double most_absorbed(const Climate& climate);

/// The order of the seas does not matter, to the last bit.
Climate make_climate(std::vector<SeaState> seas, const FrequencyGrid& grid = {});

/// From the columns hs_m, tp_s, direction_deg and probability. Throws InputError.
Climate read_climate(const InputFile& file, const FrequencyGrid& grid = {},
                     const Absorber& absorbed = most_absorbed);

}  // namespace skerry::sea
