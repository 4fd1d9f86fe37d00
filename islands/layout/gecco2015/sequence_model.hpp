#pragma once

#include <cstddef>
#include <vector>

#include "skerry/random.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// The hidden Markov model of a sequence-based selection hyper-heuristic. Its states are low-level
/// heuristics. Each emits a setting, and whether the sequence ends there. Every choice is drawn in
/// proportion to a score that starts at 1.
class SequenceModel {
 public:
  struct Link {
    std::size_t previous = 0;
    std::size_t heuristic = 0;
    std::size_t setting = 0;
  };

  SequenceModel(std::size_t heuristics, std::size_t settings);

  /// One link or more, going on from the last heuristic of the sequence before.
  std::vector<Link> draw(Random& random);
  /// Adds 1 to the score of every choice that made the sequence.
  void reward(const std::vector<Link>& sequence);

  void state(Archive& archive);

 private:
  /// A row for each heuristic.
  using Scores = std::vector<std::vector<std::size_t>>;

  Scores transitions_;
  Scores settings_;
  Scores endings_;  ///< Go on, or end.
  std::size_t last_ = 0;
};

}  // namespace skerry
