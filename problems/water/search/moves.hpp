#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "skerry/random.hpp"
#include "skerry/solution.hpp"
#include "water/network/sizing.hpp"

namespace skerry::water {

class Forest;

/// New sizes for up to three different pipes.
struct Move {
  struct Change {
    std::size_t decision = 0;
    std::size_t size = 0;
  };
  std::array<Change, 3> changes{};
  std::size_t count = 0;

  [[nodiscard]] const Change* begin() const { return changes.data(); }
  [[nodiscard]] const Change* end() const { return changes.data() + count; }
};

/// Draws small moves within one part of a network.
class Moves {
 public:
  /// Pipes that `forest`, if any, decides are never moved.
  Moves(const Sizing& sizing, const Forest* forest);

  [[nodiscard]] const std::vector<std::size_t>& movable(std::size_t part) const {
    return movable_[part];
  }
  [[nodiscard]] bool is_movable(std::size_t decision) const { return is_movable_[decision]; }
  /// The movable pipes that share a junction with this one.
  [[nodiscard]] const std::vector<std::size_t>& neighbours(std::size_t decision) const {
    return neighbours_[decision];
  }
  [[nodiscard]] std::size_t most_in_a_part() const;

  /// About `count` movable pipes that are the fewest steps from `centre`, or all that it reaches.
  [[nodiscard]] std::vector<std::size_t> around(std::size_t centre, std::size_t count) const;

  /// One pipe changes size, and often one or two more go the other way to make up for it. The
  /// part must have a movable pipe. If there is a `region` of it, the first pipe is from there.
  [[nodiscard]] Move draw(std::size_t part, std::span<const std::size_t> region,
                          const Design& design, Random& random) const;

  /// What a typical move changes the part's cost by: the scale of temperatures.
  [[nodiscard]] double typical_cost(std::size_t part, const Design& design) const;

 private:
  const Sizing& sizing_;
  std::vector<std::vector<std::size_t>> movable_;
  std::vector<std::vector<std::size_t>> neighbours_;
  std::vector<bool> is_movable_;
};

}  // namespace skerry::water
