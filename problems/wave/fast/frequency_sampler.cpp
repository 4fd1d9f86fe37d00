#include "wave/fast/frequency_sampler.hpp"

#include <algorithm>
#include <cmath>

#include "skerry/random.hpp"

namespace skerry::wave {

FrequencySampler::FrequencySampler(const Farm& farm, const Climate& climate, const Band& band)
    : stakes_(interaction_stakes(farm, climate)) {
  for (std::size_t l = 0; l < band.size(); ++l) {
    if (band[l] > 0) largest_first_.push_back(l);
  }
  std::stable_sort(largest_first_.begin(), largest_first_.end(),
                   [&](std::size_t a, std::size_t b) { return stakes_[a] > stakes_[b]; });
}

/// In proportion to the stakes, but that a frequency as long as a stratum is certain.
std::vector<double> FrequencySampler::chances(std::size_t count) const {
  std::vector<double> tails(largest_first_.size() + 1);
  for (std::size_t i = largest_first_.size(); i-- > 0;) {
    tails[i] = tails[i + 1] + stakes_[largest_first_[i]];
  }
  std::vector<double> list(stakes_.size());
  std::size_t certain = 0;
  for (std::size_t i = 0; i < largest_first_.size(); ++i) {
    const std::size_t l = largest_first_[i];
    const double chance = static_cast<double>(count - certain) * stakes_[l] / tails[certain];
    list[l] = count == largest_first_.size() ? 1 : std::min(1.0, chance);
    if (list[l] == 1 && certain == i) ++certain;
  }
  return list;
}

std::vector<double> FrequencySampler::weights(double share, std::uint64_t draw) const {
  const auto size = static_cast<double>(largest_first_.size());
  const double count = std::min(size, std::max(1.0, std::round(share * size)));
  std::vector<double> list = chances(static_cast<std::size_t>(count));
  double to_next = Random(draw).uniform(0, 1);
  for (double& chance : list) {
    if (chance == 1) continue;
    to_next -= chance;
    const bool is_drawn = to_next < 0;
    if (is_drawn) to_next += 1;
    chance = is_drawn ? 1 / chance : 0;
  }
  return list;
}

}  // namespace skerry::wave
