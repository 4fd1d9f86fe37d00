#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace skerry {

/// Which islands send their elites to which. Lists are ascending and never hold the island itself.
class Topology {
 public:
  /// `name` is one of the values of migration.topology. On a ring an island sends to so many next
  /// ones.
  Topology(std::string name, std::size_t islands, std::uint64_t seed,
           std::size_t ring_neighbours = 1);

  /// Where the elites that `island` sends after `epoch` go.
  std::vector<std::size_t> targets(std::size_t island, std::size_t epoch) {
    return neighbours(island, epoch, 1);
  }
  /// Whose elites, sent after `epoch`, come to `island`.
  std::vector<std::size_t> sources(std::size_t island, std::size_t epoch) {
    return neighbours(island, epoch, islands_ - 1);
  }

 private:
  std::vector<std::size_t> neighbours(std::size_t island, std::size_t epoch, std::size_t ring_step);
  void draw_ring(std::size_t epoch);

  std::string name_;
  std::size_t islands_;
  std::uint64_t seed_;
  std::size_t ring_neighbours_;
  std::size_t torus_rows_ = 1;
  std::vector<std::size_t> ring_;
  std::size_t ring_epoch_ = std::numeric_limits<std::size_t>::max();
};

}  // namespace skerry
