#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "archipelago/topology.hpp"
#include "job/job.hpp"

namespace skerry {

/// The job's `Topology` over the islands that work in each epoch, which are more once a run has
/// grown. Asynchronous islands share no epochs, so theirs is always over all.
class Routes {
 public:
  explicit Routes(const Job& job) : job_(job) {}

  std::vector<std::size_t> targets(std::size_t island, std::size_t epoch) {
    Topology* topology = holding(island, epoch);
    return topology != nullptr ? topology->targets(island, epoch) : std::vector<std::size_t>();
  }
  std::vector<std::size_t> sources(std::size_t island, std::size_t epoch) {
    Topology* topology = holding(island, epoch);
    return topology != nullptr ? topology->sources(island, epoch) : std::vector<std::size_t>();
  }

 private:
  /// Null before the island has joined.
  Topology* holding(std::size_t island, std::size_t epoch) {
    const std::size_t size =
        job_.migration.is_asynchronous() ? job_.islands.size() : job_.islands_in(epoch);
    if (island >= size) return nullptr;
    return &by_size_
                .try_emplace(size, job_.migration.topology, size, job_.run.seed,
                             job_.migration.neighbours)
                .first->second;
  }

  const Job& job_;
  std::map<std::size_t, Topology> by_size_;
};

}  // namespace skerry
