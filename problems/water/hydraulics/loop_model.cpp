#include "water/hydraulics/loop_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>
#include <stdexcept>
#include <utility>

namespace skerry::water {
namespace {

using Reach = LoopModel::Reach;
/// The loops that a reach lies on, and whether it runs along each or against it.
using Signature = std::vector<std::pair<std::uint32_t, int>>;

void spend(std::size_t& steps, std::size_t more) {
  steps += more;
  if (steps > Elimination::kMostUpdates) throw std::length_error("the loops are too entangled");
}

bool has_only_pipes(const Network& network) {
  const auto is_plain = [](const Node& node) {
    return node.emitter == 0 && !node.is_empty && !node.is_full;
  };
  const auto is_pipe = [](const Link& link) { return link.kind == LinkKind::pipe; };
  const auto is_settled = [](const Control& control) { return control.junction == kNone; };
  return !network.pressure_driven && network.leakage_line == 0 &&
         std::all_of(network.nodes.begin(), network.nodes.end(), is_plain) &&
         std::all_of(network.links.begin(), network.links.end(), is_pipe) &&
         std::all_of(network.controls.begin(), network.controls.end(), is_settled);
}

/// Groups the open pipes into reaches. Parallel power-law pipes act exactly as one.
std::vector<std::vector<std::size_t>> parallel_groups(const Sizing& sizing) {
  const Network& network = sizing.network;
  std::vector<std::vector<std::size_t>> groups;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> group_between;
  // Decisions first, so that each heads its group.
  for (const bool decided : {true, false}) {
    for (std::size_t k = 0; k < network.links.size(); ++k) {
      const Link& link = network.links[k];
      if ((sizing.decision_of[k] != kNone) != decided) continue;
      if (sizing.cases[0].states[k].status == Status::closed) continue;
      std::size_t group = groups.size();
      if (network.friction != Friction::darcy_weisbach && link.minor_loss == 0) {
        const auto entry = group_between.emplace(std::minmax(link.from, link.to), group).first;
        if (!decided) group = entry->second;
      }
      if (group == groups.size()) groups.emplace_back();
      groups[group].push_back(k);
    }
  }
  return groups;
}

void add_reach(LoopModel& model, const Sizing& sizing, const std::vector<std::size_t>& group,
               bool turned) {
  const Link& first = sizing.network.links[group[0]];
  const Reach reach{turned ? first.to : first.from, turned ? first.from : first.to,
                    sizing.decision_of[group[0]], sizing.part_of_link[group[0]], model.laws.size()};
  const std::size_t sizes = reach.decision == kNone ? 1 : sizing.sizes.size();
  const std::size_t first_share = model.shares.size();
  model.shares.resize(first_share + group.size() * sizes);
  for (std::size_t i = 0; i < group.size(); ++i) {
    model.members.push_back({group[i], model.reaches.size(), first_share + i * sizes});
  }
  const double exponent = flow_exponent(model.friction);
  for (std::size_t size = 0; size < sizes; ++size) {
    std::vector<double> conveyances(group.size(), 0.0);
    double total = 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      if (sizing.diameter(group[i], size) == 0) continue;
      total += conveyances[i] =
          std::pow(pipe_law(sizing, group[i], size).resistance, -1 / exponent);
    }
    double speed = 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      const double share = conveyances[i] / total;
      if (share > 0) speed = std::max(speed, share / area_of(sizing.diameter(group[i], size)));
      const bool along = sizing.network.links[group[i]].from == reach.from;
      model.shares[first_share + i * sizes + size] = along ? share : -share;
    }
    model.laws.push_back(group.size() == 1 ? pipe_law(sizing, group[0], size)
                                           : PipeLaw{std::pow(total, -exponent)});
    model.speeds.push_back(speed);
  }
  model.reaches.push_back(reach);
}

/// The reaches as a graph in which all fixed heads are one root.
class Graph {
 public:
  Graph(const Network& network, const std::vector<std::vector<std::size_t>>& groups)
      : root_(network.junctions), usable_(root_ + 1) {
    for (const auto& group : groups) links_.push_back(&network.links[group[0]]);
    grow_tree();
  }

  /// Each junction with the edge to its parent, parents first.
  [[nodiscard]] const auto& tree() const { return tree_; }

  /// For each chord, nearest the root first, the cycle of fewest edges through the tree and the
  /// earlier chords. Such cycles are independent and short, which keeps the matrix sparse.
  std::vector<Signature> find_loops(std::uint32_t& loops) {
    std::vector<Signature> signatures(links_.size());
    std::size_t steps = 0;
    for (const std::size_t chord : chords_) {
      signatures[chord].emplace_back(loops, 1);
      const std::map<std::size_t, std::size_t> came_by =
          search(end(chord, true), end(chord, false));
      spend(steps, came_by.size());
      for (std::size_t node = end(chord, false); node != end(chord, true);) {
        const std::size_t edge = came_by.at(node);
        signatures[edge].emplace_back(loops, end(edge, true) == node ? 1 : -1);
        node = across(edge, node);
      }
      allow(chord);
      ++loops;
    }
    return signatures;
  }

 private:
  [[nodiscard]] std::size_t end(std::size_t edge, bool far) const {
    return std::min(far ? links_[edge]->to : links_[edge]->from, root_);
  }
  [[nodiscard]] std::size_t across(std::size_t edge, std::size_t node) const {
    return end(edge, end(edge, false) == node);
  }
  void allow(std::size_t edge) {
    for (const bool far : {false, true}) usable_[end(edge, far)].push_back(edge);
  }

  /// Dijkstra's shortest paths by length.
  void grow_tree() {
    std::vector<std::vector<std::size_t>> edges_at(root_ + 1);
    for (std::size_t edge = 0; edge < links_.size(); ++edge) {
      for (const bool far : {false, true}) edges_at[end(edge, far)].push_back(edge);
    }
    using Arrival = std::tuple<double, std::size_t, std::size_t>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue;
    std::vector<bool> reached(root_ + 1);
    std::vector<bool> queued(links_.size());
    for (queue.emplace(0, root_, kNone); !queue.empty();) {
      const auto [distance, node, edge] = queue.top();
      queue.pop();
      if (reached[node]) {
        chords_.push_back(edge);
        continue;
      }
      reached[node] = true;
      if (edge != kNone) {
        tree_.emplace_back(node, edge);
        allow(edge);
      }
      for (const std::size_t next : edges_at[node]) {
        if (queued[next]) continue;
        queued[next] = true;
        queue.emplace(distance + links_[next]->length, across(next, node), next);
      }
    }
  }

  /// Breadth first; the edge by which each node was reached.
  [[nodiscard]] std::map<std::size_t, std::size_t> search(std::size_t start,
                                                          std::size_t goal) const {
    std::map<std::size_t, std::size_t> came_by{{start, kNone}};
    for (std::queue<std::size_t> queue({start}); !came_by.contains(goal); queue.pop()) {
      for (const std::size_t edge : usable_[queue.front()]) {
        const std::size_t next = across(edge, queue.front());
        if (came_by.emplace(next, edge).second) queue.push(next);
      }
    }
    return came_by;
  }

  std::size_t root_;
  std::vector<const Link*> links_;
  std::vector<std::vector<std::size_t>> usable_;
  std::vector<std::pair<std::size_t, std::size_t>> tree_;
  std::vector<std::size_t> chords_;
};

void plan_matrix(LoopModel& model, std::uint32_t loops) {
  const auto for_each_pair = [&](auto visit) {
    std::size_t first = 0;
    for (const LoopModel::Chain& chain : model.chains) {
      for (std::size_t a = first; a < chain.end_of_crossings; ++a) {
        for (std::size_t b = first; b <= a; ++b) visit(model.crossings[a], model.crossings[b]);
      }
      first = chain.end_of_crossings;
    }
  };
  std::vector<std::set<std::uint32_t>> neighbours(loops);
  std::size_t steps = 0;
  for_each_pair([&](const auto& a, const auto& b) {
    spend(steps, 2);
    if (a.loop == b.loop) return;
    neighbours[a.loop].insert(b.loop);
    neighbours[b.loop].insert(a.loop);
  });
  model.elimination = Elimination(std::move(neighbours));
  for_each_pair([&](const auto& a, const auto& b) {
    model.stamps.push_back({a.chain, model.elimination.slot(a.loop, b.loop), a.sign * b.sign});
  });
}

LoopModel::Load load_of(const LoopModel& model, const LoadCase& load_case) {
  LoopModel::Load load{std::vector<double>(model.reaches.size()),
                       std::vector<double>(model.loops())};
  std::vector<double> drawn = load_case.demands;
  drawn.resize(load_case.heads.size());
  for (std::size_t i = model.tree.size(); i-- > 0;) {
    const LoopModel::Branch& branch = model.tree[i];
    load.flows[branch.reach] = branch.sign * drawn[branch.node];
    drawn[branch.parent] += drawn[branch.node];
  }
  const auto fixed_head = [&](std::size_t node) {
    return node < load_case.demands.size() ? 0 : load_case.heads[node];
  };
  std::vector<double> chain_lifts(model.chains.size());
  for (std::size_t k = 0; k < model.core; ++k) {
    chain_lifts[model.chain_of[k]] +=
        fixed_head(model.reaches[k].from) - fixed_head(model.reaches[k].to);
  }
  for (const auto& crossing : model.crossings) {
    load.lifts[crossing.loop] += crossing.sign * chain_lifts[crossing.chain];
  }
  return load;
}

std::optional<LoopModel> planned(const Sizing& sizing) {
  if (!has_only_pipes(sizing.network)) return std::nullopt;
  const std::vector<std::vector<std::size_t>> groups = parallel_groups(sizing);
  for (const auto& group : groups) {
    if (group.size() == 1 && sizing.diameter(group[0], 0) == 0) return std::nullopt;
  }
  Graph graph(sizing.network, groups);
  if (graph.tree().size() < sizing.network.junctions) return std::nullopt;

  std::uint32_t loops = 0;
  std::vector<Signature> signatures = graph.find_loops(loops);
  std::vector<bool> turned(groups.size());
  std::map<Signature, std::vector<std::size_t>, std::greater<>> by_signature;  // The forest last.
  for (std::size_t edge = 0; edge < groups.size(); ++edge) {
    turned[edge] = !signatures[edge].empty() && signatures[edge].front().second < 0;
    for (auto& crossing : signatures[edge]) crossing.second *= turned[edge] ? -1 : 1;
    by_signature[signatures[edge]].push_back(edge);
  }

  LoopModel model;
  model.friction = sizing.network.friction;
  std::vector<std::size_t> reach_of(groups.size());
  for (const auto& [signature, edges] : by_signature) {
    for (const std::size_t edge : edges) {
      reach_of[edge] = model.reaches.size();
      add_reach(model, sizing, groups[edge], turned[edge]);
    }
    if (signature.empty()) break;
    const auto chain = static_cast<std::uint32_t>(model.chains.size());
    for (const auto& [loop, sign] : signature) model.crossings.push_back({chain, loop, 1.0 * sign});
    model.core = model.reaches.size();
    model.chain_of.resize(model.core, chain);
    model.chains.push_back({model.core, model.crossings.size()});
  }
  for (const auto& [node, edge] : graph.tree()) {
    const Reach& reach = model.reaches[reach_of[edge]];
    const bool along = reach.to == node;
    model.tree.push_back({node, along ? reach.from : reach.to, reach_of[edge], along ? 1.0 : -1.0});
  }
  plan_matrix(model, loops);
  for (const LoadCase& load_case : sizing.cases) model.loads.push_back(load_of(model, load_case));
  return model;
}

}  // namespace

std::optional<LoopModel> LoopModel::of(const Sizing& sizing) {
  try {
    return planned(sizing);
  } catch (const std::length_error&) {
    return std::nullopt;
  }
}

}  // namespace skerry::water
