#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "buoy.hpp"
#include "skerry/input.hpp"

namespace skerry::wave {

inline constexpr std::size_t kFrequencies = 50;
inline constexpr double kFrequencyStep = 1.8 / (kFrequencies - 1);  ///< rad/s

/// rad/s, from 0.2 to 2.
constexpr std::array<double, kFrequencies> standard_frequencies() {
  std::array<double, kFrequencies> omegas{};
  for (std::size_t l = 0; l < kFrequencies; ++l) {
    omegas[l] = 0.2 + kFrequencyStep * static_cast<double>(l);
  }
  return omegas;
}

/// A long-crested sea with a Pierson-Moskowitz spectrum.
struct SeaState {
  double direction = 0;    ///< Heading of travel, degrees anticlockwise from +x.
  double period = 0;       ///< At the spectrum's peak, s.
  double height = 0;       ///< Significant, m.
  double probability = 0;  ///< On any scale.
};

/// A year's seas as a sum of regular waves.
struct Climate {
  std::array<double, kFrequencies> frequencies = standard_frequencies();
  std::vector<double> headings;  ///< rad
  /// By frequency, then heading: the mean squared amplitude, m².
  std::array<std::vector<double>, kFrequencies> weights;

  /// Over all headings, m².
  [[nodiscard]] double total_weight(std::size_t frequency) const;
  /// Mean watts of one buoy alone.
  [[nodiscard]] double isolated_power(Pto pto) const;
};

/// The order of the seas does not matter, to the last bit.
Climate make_climate(std::vector<SeaState> seas);

/// From the columns hs_m, tp_s, direction_deg and probability. Throws InputError.
Climate read_climate(const InputFile& file);

}  // namespace skerry::wave
