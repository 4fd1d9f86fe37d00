#include "water/search/moves.hpp"

#include <algorithm>
#include <cmath>

#include "water/hydraulics/forest.hpp"

namespace skerry::water {

Moves::Moves(const Sizing& sizing, const Forest* forest)
    : sizing_(sizing),
      movable_(sizing.parts),
      neighbours_(sizing.decisions.size()),
      is_movable_(sizing.decisions.size()) {
  std::vector<std::vector<std::size_t>> at_junction(sizing.network.junctions);
  for (std::size_t i = 0; i < sizing.decisions.size(); ++i) {
    if (forest != nullptr && forest->decides(i)) continue;
    is_movable_[i] = true;
    const Link& pipe = sizing.network.links[sizing.decisions[i]];
    movable_[sizing.part_of_link[sizing.decisions[i]]].push_back(i);
    for (const std::size_t node : {pipe.from, pipe.to}) {
      if (node >= at_junction.size()) continue;
      for (const std::size_t other : at_junction[node]) {
        neighbours_[i].push_back(other);
        neighbours_[other].push_back(i);
      }
      at_junction[node].push_back(i);
    }
  }
}

std::size_t Moves::most_in_a_part() const {
  std::size_t most = 1;
  for (const auto& pipes : movable_) most = std::max(most, pipes.size());
  return most;
}

std::vector<std::size_t> Moves::around(std::size_t centre, std::size_t count) const {
  std::vector<std::size_t> region{centre};
  std::vector<bool> is_in(neighbours_.size());
  is_in[centre] = true;
  for (std::size_t i = 0; i < region.size() && region.size() < count; ++i) {
    for (const std::size_t next : neighbours_[region[i]]) {
      if (!is_in[next]) region.push_back(next);
      is_in[next] = true;
    }
  }
  return region;
}

Move Moves::draw(std::size_t part, std::span<const std::size_t> region, const Design& design,
                 Random& random) const {
  const std::vector<std::size_t>& pipes = movable_[part];
  const auto largest = std::ssize(sizing_.sizes) - 1;
  const auto size_of = [&](std::size_t decision) {
    return static_cast<std::ptrdiff_t>(design[decision]);
  };
  // Most pipes of a cheap network are at the smallest size, where few moves are of use.
  if (region.empty()) region = pipes;
  std::size_t first = region[random.index(region.size())];
  if (size_of(first) == 0) first = region[random.index(region.size())];

  const double kind = random.uniform();
  std::ptrdiff_t step = random.chance(0.5) ? 1 : -1;
  if (random.chance(0.1)) step *= 1 + static_cast<std::ptrdiff_t>(random.index(largest));
  if (size_of(first) == (step > 0 ? largest : 0)) step = -step;
  Move move;
  const auto add = [&](std::size_t decision, std::ptrdiff_t by) {
    const std::ptrdiff_t size = std::clamp<std::ptrdiff_t>(size_of(decision) + by, 0, largest);
    const auto same = [&](const Move::Change& change) { return change.decision == decision; };
    if (size == size_of(decision) || std::any_of(move.begin(), move.end(), same)) return;
    move.changes[move.count++] = {decision, static_cast<std::size_t>(size)};
  };
  add(first, step);

  const std::size_t wanted = kind < 0.3 ? 1 : kind < 0.85 ? 2 : 3;
  for (int tries = 0; tries < 6 && move.count < wanted; ++tries) {
    std::size_t other = pipes[random.index(pipes.size())];
    if (random.chance(0.5)) {  // A short walk along the pipes.
      other = first;
      for (std::size_t hops = 1 + random.index(4); hops > 0 && !neighbours_[other].empty();
           --hops) {
        other = neighbours_[other][random.index(neighbours_[other].size())];
      }
    }
    add(other, -step);
  }
  return move;
}

double Moves::typical_cost(std::size_t part, const Design& design) const {
  double sum = 0;
  for (const std::size_t decision : movable_[part]) {
    const auto size = std::max<std::size_t>(static_cast<std::size_t>(design[decision]), 1);
    sum += std::abs(sizing_.cost(decision, size) - sizing_.cost(decision, size - 1));
  }
  return sum > 0 ? sum / static_cast<double>(movable_[part].size()) : 1;
}

}  // namespace skerry::water
