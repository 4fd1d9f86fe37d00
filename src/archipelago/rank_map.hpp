#pragma once

#include <cstddef>
#include <vector>

namespace skerry {

/// How many ranks each rank relays for, in the tree that joins them all to rank 0.
constexpr std::size_t kFanOut = 32;

/// Which rank does what. Islands are dealt out to the ranks like cards. If there are more ranks,
/// the islands take the last ones, away from the coordinator, and the others are dealt out to them.
struct RankMap {
  std::size_t islands = 1;
  std::size_t ranks = 1;

  [[nodiscard]] std::size_t spares() const { return ranks > islands ? ranks - islands : 0; }
  [[nodiscard]] std::size_t rank_of(std::size_t island) const { return spares() + island % ranks; }
  /// Among the islands of its rank.
  [[nodiscard]] std::size_t place_of(std::size_t island) const { return island / ranks; }

  /// The spare ranks that evaluate for an island. In a large run rank 0 has enough to do.
  [[nodiscard]] std::vector<std::size_t> helpers_of(std::size_t island) const {
    std::vector<std::size_t> helpers;
    for (std::size_t rank = island + (ranks > kFanOut ? 1 : 0); rank < spares(); rank += islands) {
      helpers.push_back(rank);
    }
    return helpers;
  }
};

}  // namespace skerry
