#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "wave/model/band.hpp"

namespace skerry::wave {

/// Draws some of the band's frequencies. It lays them end to end, each as long as its stake, and
/// takes one from each of several equal strata, at the same random offset in all.
class FrequencySampler {
 public:
  FrequencySampler(const Farm& farm, const Climate& climate, const Band& band);

  /// By frequency: one over its chance of being drawn, or 0 if it was not. Sums with these weights
  /// have no bias. `share` is of the band, of which at least one frequency is drawn.
  [[nodiscard]] std::vector<double> weights(double share, std::uint64_t draw) const;

 private:
  [[nodiscard]] std::vector<double> chances(std::size_t count) const;

  std::vector<double> stakes_;
  std::vector<std::size_t> largest_first_;  // The band's frequencies.
};

}  // namespace skerry::wave
