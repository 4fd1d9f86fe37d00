#pragma once

#include <cstddef>
#include <vector>

#include "archipelago/front.hpp"
#include "archipelago/messages.hpp"
#include "job/job.hpp"

namespace skerry {

/// Gathers the best designs of a checkpoint's islands, for the islands that join the run.
class ElitePool {
 public:
  ElitePool(const Job& job, std::size_t newcomers);

  void add(std::size_t island, State saved);
  /// With one objective each newcomer gets the run's best and, so that they differ, another
  /// island's best. With several the run's front is dealt out like cards.
  std::vector<Seed> seeds_of(std::size_t newcomer);

 private:
  const Job& job_;
  const std::size_t newcomers_;
  std::vector<Seed> bests_;  ///< With one objective, best first.
  Front front_;              ///< With several. Its serials are islands.
};

}  // namespace skerry
