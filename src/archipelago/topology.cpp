#include "archipelago/topology.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "skerry/random.hpp"

namespace skerry {

Topology::Topology(std::string name, std::size_t islands, std::uint64_t seed,
                   std::size_t ring_neighbours)
    : name_(std::move(name)),
      islands_(islands),
      seed_(seed),
      ring_neighbours_(std::min(ring_neighbours, islands)) {
  // The squarest grid that has no gaps.
  for (std::size_t rows = 1; rows * rows <= islands; ++rows) {
    if (islands % rows == 0) torus_rows_ = rows;
  }
}

void Topology::draw_ring(std::size_t epoch) {
  if (epoch == ring_epoch_) return;
  ring_epoch_ = epoch;
  ring_.resize(islands_);
  std::iota(ring_.begin(), ring_.end(), 0);
  // Streams from the top down, which no island uses.
  Random(seed_, ~static_cast<std::uint64_t>(epoch)).shuffle(ring_);
}

std::vector<std::size_t> Topology::neighbours(std::size_t island, std::size_t epoch,
                                              std::size_t ring_step) {
  std::vector<std::size_t> found;
  if (name_ == "ring") {
    for (std::size_t k = 1; k <= ring_neighbours_; ++k)
      found.push_back((island + k * ring_step) % islands_);
  } else if (name_ == "random") {
    draw_ring(epoch);
    const auto place = std::find(ring_.begin(), ring_.end(), island) - ring_.begin();
    for (std::size_t k = 1; k <= ring_neighbours_; ++k)
      found.push_back(ring_[(static_cast<std::size_t>(place) + k * ring_step) % islands_]);
  } else if (name_ == "fully-connected") {
    found.resize(islands_);
    std::iota(found.begin(), found.end(), 0);
  } else if (name_ == "torus") {
    const std::size_t width = islands_ / torus_rows_;
    const std::size_t row_start = island - island % width;
    found = {row_start + (island + 1) % width, row_start + (island + width - 1) % width,
             (island + width) % islands_, (island + islands_ - width) % islands_};
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  std::erase(found, island);
  return found;
}

}  // namespace skerry
