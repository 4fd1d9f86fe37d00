#include "water/hydraulics/forest.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

namespace skerry::water {
namespace {

using Frontier = Forest::Frontier;

constexpr std::size_t kMostReaches = 150;
/// A longer frontier is thinned evenly, and is then no longer exact.
constexpr std::size_t kMostWays = 20'000;
/// The solver subtracts the losses that are added here, and rounds otherwise.
constexpr double kRounding = 1e-9;

void append_sizes(const Frontier& from, std::size_t way, Frontier& to) {
  const auto first = from.sizes.begin() + static_cast<std::ptrdiff_t>(way * from.decisions.size());
  to.sizes.insert(to.sizes.end(), first, first + std::ssize(from.decisions));
}

/// Two trees on one root: the head must satisfy both.
Frontier joined(const Frontier& a, const Frontier& b) {
  Frontier both{a.root, a.decisions, {}, {}, {}};
  both.decisions.insert(both.decisions.end(), b.decisions.begin(), b.decisions.end());
  const auto next_need = [](const Frontier& tree, std::size_t way) {
    return way + 1 < tree.needs.size() ? tree.needs[way + 1] : HUGE_VAL;
  };
  std::size_t i = 0;
  std::size_t j = 0;
  for (double head = std::max(a.needs[0], b.needs[0]); head < HUGE_VAL;
       head = std::min(next_need(a, i), next_need(b, j))) {
    while (next_need(a, i) <= head) ++i;
    while (next_need(b, j) <= head) ++j;
    both.needs.push_back(head);
    both.costs.push_back(a.costs[i] + b.costs[j]);
    append_sizes(a, i, both);
    append_sizes(b, j, both);
  }
  return both;
}

/// The tree with the reach that feeds it. No way that needs more than `top` is of any use.
Frontier fed(const Frontier& tree, const LoopModel::Branch& branch, const Sizing& sizing,
             const LoopModel& model, double top) {
  const std::size_t decision = model.reaches[branch.reach].decision;
  const std::size_t sizes = decision == kNone ? 1 : sizing.sizes.size();
  const double flow = model.loads[0].flows[branch.reach];
  using Way = std::tuple<double, double, std::size_t, std::size_t>;
  std::vector<Way> ways;
  for (std::size_t size = 0; size < sizes; ++size) {
    const bool too_fast = std::abs(flow) * model.speed(branch.reach, size) > sizing.max_velocity;
    if (too_fast && size + 1 < sizes) continue;
    const double loss = branch.sign * model.loss(branch.reach, size, flow).head;
    const double cost = decision == kNone ? 0 : sizing.cost(decision, size);
    const auto earlier = std::ssize(ways);
    for (std::size_t way = 0; way < tree.needs.size(); ++way) {
      if (way > 0 && tree.needs[way] + loss > top) break;
      ways.emplace_back(tree.needs[way] + loss, tree.costs[way] + cost, size, way);
    }
    std::inplace_merge(ways.begin(), ways.begin() + earlier, ways.end());
  }
  double cheapest = HUGE_VAL;
  std::size_t kept = 0;
  for (const Way& way : ways) {
    if (std::get<1>(way) >= cheapest) continue;
    cheapest = std::get<1>(way);
    ways[kept++] = way;
  }

  Frontier result{branch.parent, tree.decisions, {}, {}, {}};
  if (decision != kNone) result.decisions.push_back(decision);
  const std::size_t count = std::min(kept, kMostWays);
  for (std::size_t i = 0; i < count; ++i) {
    const auto [need, cost, size, way] = ways[count == kept ? i : i * (kept - 1) / (count - 1)];
    result.needs.push_back(need);
    result.costs.push_back(cost);
    append_sizes(tree, way, result);
    if (decision != kNone) result.sizes.push_back(static_cast<std::uint8_t>(size));
  }
  return result;
}

}  // namespace

Forest::Forest(const Sizing& sizing, const LoopModel& model) : decided_(sizing.decisions.size()) {
  if (sizing.cases.size() > 1) return;
  const LoadCase& load = sizing.cases[0];
  // With no inflows, no head can exceed the highest source's.
  const bool has_inflow = *std::min_element(load.demands.begin(), load.demands.end()) < 0;
  const double top = has_inflow ? HUGE_VAL
                                : *std::max_element(load.heads.begin() + std::ssize(load.demands),
                                                    load.heads.end());
  struct Below {
    std::vector<Frontier> trees;
    std::size_t reaches = 0;
    bool is_open = true;  ///< Whether the node may become part of a larger tree.
  };
  std::vector<Below> below(load.heads.size());
  for (std::size_t k = 0; k < model.core; ++k) {
    below[model.reaches[k].from].is_open = below[model.reaches[k].to].is_open = false;
  }
  for (auto branch = model.tree.rbegin(); branch != model.tree.rend(); ++branch) {
    Below& here = below[branch->node];
    Below& parent = below[branch->parent];
    const bool capped = !sizing.most_heads.empty() && sizing.most_heads[branch->node] < top;
    if (!here.is_open || capped || here.reaches >= kMostReaches) {
      parent.is_open = false;
      continue;
    }
    Frontier tree{
        branch->node, {}, {std::max(load.least_heads[branch->node] + kRounding, -1e30)}, {0}, {}};
    for (const Frontier& subtree : std::exchange(here.trees, {})) tree = joined(tree, subtree);
    parent.trees.push_back(fed(tree, *branch, sizing, model, top));
    parent.reaches += here.reaches + 1;
  }
  for (Below& node : below) {
    for (Frontier& tree : node.trees) {
      for (const std::size_t decision : tree.decisions) decided_[decision] = true;
      if (!tree.decisions.empty()) trees_.push_back(std::move(tree));
    }
  }
}

void Forest::size_pipes(const Hydraulics& hydraulics, Designs& designs,
                        std::span<Solution> batch) const {
  for (const Frontier& tree : trees_) {
    // A binary search with no branches, for all lanes in step, so that their loads overlap.
    std::array<std::size_t, kLanes> ways{};
    const Lanes<double>& heads = hydraulics.heads[tree.root];
    for (std::size_t left = tree.needs.size(); left > 1; left -= left / 2) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        ways[lane] += (left / 2) * (tree.needs[ways[lane] + left / 2] <= heads[lane]);
      }
    }
    const std::size_t count = tree.decisions.size();
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      const std::uint8_t* sizes = &tree.sizes[ways[lane] * count];
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t decision = tree.decisions[i];
        if (designs.sizes[decision][lane] == sizes[i]) continue;
        designs.sizes[decision][lane] = sizes[i];
        batch[lane].design[decision] = sizes[i];
      }
    }
  }
}

}  // namespace skerry::water
