#include "report/graph_layout.hpp"

#include <algorithm>
#include <cmath>

#include "report/axis.hpp"
#include "skerry/random.hpp"

namespace skerry {
namespace {

using Neighbours = std::vector<std::vector<std::size_t>>;

bool is_placed(const Picture::Node& node) {
  return std::isfinite(node.place.x) && std::isfinite(node.place.y);
}

/// Two nodes, and how many links lie between them.
struct Pair {
  std::size_t node = 0;
  std::size_t other = 0;
  double hops = 0;
};

/// Breadth first: the `most` nodes that are nearest to `start`, after `start` itself.
std::vector<Pair> nearest_to(std::size_t start, std::size_t most, const Neighbours& neighbours) {
  std::vector<bool> is_seen(neighbours.size());
  is_seen[start] = true;
  std::vector<Pair> found{{start, start, 0}};
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const std::size_t next : neighbours[found[i].node]) {
      if (is_seen[next] || found.size() > most) continue;
      is_seen[next] = true;
      found.push_back({next, start, found[i].hops + 1});
    }
  }
  return found;
}

/// Near pairs shape the detail, and pairs with a few far-flung pivots the whole.
std::vector<Pair> pairs_to_keep(const Neighbours& neighbours) {
  constexpr std::size_t kPivots = 40;
  constexpr std::size_t kNearPairs = 200'000;
  const std::size_t count = neighbours.size();
  std::vector<Pair> pairs;
  for (std::size_t node = 0; node < count; ++node) {
    const std::vector<Pair> near = nearest_to(node, kNearPairs / count + 8, neighbours);
    pairs.insert(pairs.end(), near.begin() + 1, near.end());
  }
  std::vector<double> from_pivots(count, HUGE_VAL);
  for (std::size_t round = 0; round < std::min(kPivots, count); ++round) {
    const auto pivot = static_cast<std::size_t>(
        std::max_element(from_pivots.begin(), from_pivots.end()) - from_pivots.begin());
    const std::vector<Pair> reached = nearest_to(pivot, count, neighbours);
    // Parts that no link joins are held a little further apart than this one is long.
    std::vector<double> hops(count, reached.back().hops + 2);
    for (const Pair& pair : reached) {
      hops[pair.node] = pair.hops;
      from_pivots[pair.node] = std::min(from_pivots[pair.node], pair.hops);
    }
    for (std::size_t node = 0; node < count; ++node) {
      if (node != pivot) pairs.push_back({node, pivot, hops[node]});
    }
  }
  return pairs;
}

// Stress is lowered by stochastic gradient descent (Zheng, Pawar and Goodman 2019).
std::vector<Point> diagram_of(const Neighbours& neighbours) {
  constexpr int kSweeps = 30;
  constexpr double kLastStep = 0.1;
  Random random(1);
  std::vector<Point> places(neighbours.size());
  for (Point& place : places) place = {random.uniform(), random.uniform()};
  std::vector<Pair> pairs = pairs_to_keep(neighbours);
  double first_step = 1;
  for (const Pair& pair : pairs) first_step = std::max(first_step, pair.hops * pair.hops);
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    const double step = first_step * std::pow(kLastStep / first_step, sweep / (kSweeps - 1.0));
    random.shuffle(pairs);
    for (const auto& [node, other, hops] : pairs) {
      Point& a = places[node];
      Point& b = places[other];
      const double distance = std::sqrt(squared_distance(a, b)) + 1e-12;
      const double pull = std::min(step / (hops * hops), 1.0) * (distance - hops) / (2 * distance);
      const Point move{pull * (b.x - a.x), pull * (b.y - a.y)};
      a = {a.x + move.x, a.y + move.y};
      b = {b.x - move.x, b.y - move.y};
    }
  }
  return places;
}

/// Each node without a place goes to the middle of its neighbours, and `nudge` aside to be seen.
void fill_gaps(Picture& picture, const Neighbours& neighbours, Point corner, double nudge) {
  constexpr int kSweeps = 200;
  std::vector<std::size_t> gaps;
  for (std::size_t i = 0; i < picture.nodes.size(); ++i) {
    if (!is_placed(picture.nodes[i])) gaps.push_back(i);
  }
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (const std::size_t gap : gaps) {
      Point sum;
      double count = 0;
      for (const std::size_t neighbour : neighbours[gap]) {
        const Picture::Node& node = picture.nodes[neighbour];
        if (!is_placed(node)) continue;
        sum = {sum.x + node.place.x, sum.y + node.place.y};
        ++count;
      }
      if (count > 0) picture.nodes[gap].place = {sum.x / count, sum.y / count};
    }
  }
  for (const std::size_t gap : gaps) {
    const Point place = is_placed(picture.nodes[gap]) ? picture.nodes[gap].place : corner;
    const double angle = 2.4 * static_cast<double>(gap);
    picture.nodes[gap].place = {place.x + nudge * std::cos(angle),
                                place.y + nudge * std::sin(angle)};
  }
}

/// Of the nodes in all the pictures together.
Neighbours neighbours_in(std::span<const Picture> pictures) {
  Neighbours neighbours;
  for (const Picture& picture : pictures) {
    neighbours.resize(std::max(neighbours.size(), picture.nodes.size()));
    for (const Picture::Link& link : picture.links) {
      std::vector<std::size_t>& known = neighbours.at(link.from);
      if (std::find(known.begin(), known.end(), link.to) != known.end()) continue;
      known.push_back(link.to);
      neighbours.at(link.to).push_back(link.from);
    }
  }
  return neighbours;
}

}  // namespace

void place_nodes(std::span<Picture> pictures) {
  std::vector<Point> diagram;
  for (Picture& picture : pictures) {
    plot::Range x;
    plot::Range y;
    std::size_t placed = 0;
    for (const Picture::Node& node : picture.nodes) {
      if (!is_placed(node)) continue;
      x.include(node.place.x);
      y.include(node.place.y);
      ++placed;
    }
    const double extent = std::max(x.size(), y.size());
    if (2 * placed >= picture.nodes.size() && (extent > 0 || !picture.length_unit.empty())) {
      fill_gaps(picture, neighbours_in({&picture, 1}), {x.lower, y.lower}, extent / 80);
      continue;
    }
    if (diagram.empty()) diagram = diagram_of(neighbours_in(pictures));
    for (std::size_t i = 0; i < picture.nodes.size(); ++i) picture.nodes[i].place = diagram[i];
    for (Picture::Link& link : picture.links) link.bends.clear();
    picture.length_unit.clear();
    picture.caption += " The input gives no map, so this is a diagram, not to scale.";
  }
}

}  // namespace skerry
