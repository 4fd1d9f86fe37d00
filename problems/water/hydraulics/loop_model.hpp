#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "water/hydraulics/elimination.hpp"
#include "water/hydraulics/pipe_law.hpp"

namespace skerry::water {

/// A network of open pipes and fixed heads, arranged for solving by loop flows (the null-space
/// method). Mass balances by construction, and there is one unknown a loop.
struct LoopModel {
  /// A pipe, or parallel pipes of which at most one is a decision.
  struct Reach {
    std::size_t from = 0;
    std::size_t to = 0;
    std::size_t decision = kNone;
    std::size_t part = 0;
    std::size_t first_row = 0;  ///< In the tables; a decision has one row a size, any other one.
  };

  /// A link of the network, which carries `shares[first_share + size]` of its reach's flow.
  struct Member {
    std::size_t link = 0;
    std::size_t reach = 0;
    std::size_t first_share = 0;
  };

  /// Reaches that lie on the same loops, turned the same way, so that they share one correction.
  struct Chain {
    std::size_t end_of_reaches = 0;
    std::size_t end_of_crossings = 0;
  };

  struct Crossing {
    std::uint32_t chain = 0;
    std::uint32_t loop = 0;  ///< Or, among `stamps`, a slot of the matrix.
    double sign = 1;
  };

  /// A step down the spanning tree: head[node] = head[parent] - sign * loss[reach].
  struct Branch {
    std::size_t node = 0;
    std::size_t parent = 0;
    std::size_t reach = 0;
    double sign = 1;
  };

  struct Load {
    std::vector<double> flows;  ///< By reach: any that meet the demands.
    std::vector<double> lifts;  ///< By loop: the difference of the fixed heads that it joins.
  };

  /// Nothing if the network has a device, a pipe that can be missing and has no fixed twin, or
  /// so large a mesh that planning its loops would take more than a few seconds.
  static std::optional<LoopModel> of(const Sizing& sizing);

  [[nodiscard]] std::size_t loops() const { return elimination.pivots.size(); }
  /// Whether trees hold less than a third of the reaches.
  [[nodiscard]] bool is_mesh() const { return 3 * core >= 2 * reaches.size(); }
  [[nodiscard]] Loss loss(std::size_t reach, std::size_t size, double flow) const {
    return pipe_loss(friction, laws[reaches[reach].first_row + size], flow);
  }
  /// In the fastest of the reach's pipes, for a unit flow.
  [[nodiscard]] double speed(std::size_t reach, std::size_t size) const {
    return speeds[reaches[reach].first_row + size];
  }

  Friction friction = Friction::hazen_williams;
  std::vector<Reach> reaches;  ///< The core, chain by chain, and then the forest, on no loop.
  std::size_t core = 0;
  std::vector<PipeLaw> laws;
  std::vector<double> speeds;
  std::vector<Member> members;
  std::vector<double> shares;

  std::vector<Chain> chains;
  std::vector<std::size_t> chain_of;  ///< By reach of the core.
  std::vector<Crossing> crossings;    ///< By chain.
  std::vector<Crossing> stamps;       ///< Where each chain's slope enters the matrix.
  Elimination elimination;
  std::vector<Branch> tree;  ///< Parents first.
  std::vector<Load> loads;
};

}  // namespace skerry::water
