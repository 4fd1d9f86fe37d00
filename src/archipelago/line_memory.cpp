#include "archipelago/line_memory.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace skerry {

std::uint64_t key_of(const Design& design) {
  constexpr std::uint64_t kOdd = 0x9e3779b97f4a7c15;
  const auto folded = [](std::uint64_t bits) { return bits ^ (bits >> 32U); };
  // The terms of a sum do not wait for each other, as those of a chained hash would.
  std::uint64_t sum = 0;
  std::uint64_t salt = 0;
  for (const double value : design) {
    salt += kOdd;
    sum += folded(folded(std::bit_cast<std::uint64_t>(value) + salt) * kOdd);
  }
  return (sum * kOdd) >> 12U;
}

void LineMemory::keep(const Line& line) {
  if (recall(line.key) != nullptr) {
    if (line.cost < lines_.back().cost) lines_.back() = line;
    return;
  }
  if (lines_.size() == kCapacity) {
    std::array<double, kCapacity> costs{};
    std::transform(lines_.begin(), lines_.end(), costs.begin(),
                   [](const Line& each) { return each.cost; });
    std::nth_element(costs.begin(), costs.begin() + kSpared, costs.end());
    lines_.erase(std::find_if(lines_.begin(), lines_.end(),
                              [&](const Line& each) { return each.cost >= costs[kSpared]; }));
  }
  lines_.push_back(line);
}

const Line* LineMemory::recall(std::uint64_t key) {
  const auto found =
      std::find_if(lines_.begin(), lines_.end(), [&](const Line& each) { return each.key == key; });
  if (found == lines_.end()) return nullptr;
  std::rotate(found, found + 1, lines_.end());
  return &lines_.back();
}

bool LineMemory::is_beaten_by(double cost) const {
  return std::all_of(lines_.begin(), lines_.end(),
                     [&](const Line& each) { return cost < each.cost; });
}

}  // namespace skerry
