#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "skerry/solution.hpp"
#include "skerry/state.hpp"

namespace skerry {

inline bool holds_design(std::span<const Solution> solutions, const Design& design) {
  return std::any_of(solutions.begin(), solutions.end(),
                     [&](const Solution& solution) { return solution.design == design; });
}

/// The migrants that an island has seen lately. Neighbours send the same elites over and over,
/// and taking one again each time its offspring replace it would fill a population with one family.
class Arrivals {
 public:
  /// Whether `design` is new. From now on it is not.
  bool note(const Design& design) {
    std::uint64_t hash = 0;
    for (const double value : design) {
      hash = (hash ^ std::bit_cast<std::uint64_t>(value)) * 0x9e3779b97f4a7c15U + 1;
      hash ^= hash >> 32U;
    }
    if (std::find(hashes_.begin(), hashes_.end(), hash) != hashes_.end()) return false;
    if (hashes_.size() == kRemembered) hashes_.erase(hashes_.begin());
    hashes_.push_back(hash);
    return true;
  }

  void state(Archive& archive) { archive.field("hashes", hashes_); }

 private:
  static constexpr std::size_t kRemembered = 256;

  std::vector<std::uint64_t> hashes_;
};

}  // namespace skerry
