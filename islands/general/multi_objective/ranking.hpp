#pragma once

#include <span>
#include <vector>

#include "skerry/solution.hpp"

namespace skerry {

/// A genetic algorithm's way of choosing among trade-offs. With one objective there are none, and
/// the order is `better`. It remembers nothing that affects a choice.
class Ranking {
 public:
  Ranking() = default;
  Ranking(const Ranking&) = delete;
  Ranking& operator=(const Ranking&) = delete;
  virtual ~Ranking() = default;

  /// Leaves the fittest `size` of both groups in `population`, fittest first, and the losers in
  /// `newcomers`. Failed designs are dropped. Returns how many pairs of designs it compared.
  std::size_t select(std::vector<Solution>& newcomers, std::vector<Solution>& population,
                     std::size_t size);

 protected:
  using Indices = std::vector<std::size_t>;

  /// Puts the `count` fittest of `ranking` at its start, fittest first. It arrives holding at
  /// least that many indices into `pool`, sorted by violation, then by each cost in turn.
  virtual void rank(std::span<const Solution> pool, Indices& ranking, std::size_t count) = 0;
  void count_comparisons(std::size_t pairs) { comparisons_ += pairs; }

 private:
  // Scratch.
  std::vector<Solution> pool_;
  Indices ranking_;
  std::size_t comparisons_ = 0;
};

}  // namespace skerry
