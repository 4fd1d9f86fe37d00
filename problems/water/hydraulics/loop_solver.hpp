#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "water/hydraulics/loop_model.hpp"
#include "water/hydraulics/solver.hpp"

namespace skerry::water {

/// What the vector kernel reads and writes. Every array has a value for each lane.
struct LoopWorkspace {
  std::vector<std::vector<double>> start_flows;    ///< By load case, then reach.
  std::vector<std::vector<double>> forest_losses;  ///< By load case, then row of the tables.
  bool has_minor_losses = false;

  std::vector<Lanes<double>> laws;  ///< By constant of `PipeLaw`, then reach of the core.
  std::vector<Lanes<double>> powers;
  std::vector<Lanes<double>> logarithms;
  std::vector<Lanes<double>> losses;
  std::vector<Lanes<double>> chain_losses;
  std::vector<Lanes<double>> chain_slopes;
  std::vector<Lanes<double>> matrix;
  std::vector<Lanes<double>> residuals;
  std::vector<std::vector<Lanes<double>>> shifts;  ///< Of the flows, by load case, then chain.
};

/// Newton's method on the loop flows, with one design in each SIMD lane. Every design starts from
/// the same flows and is frozen once it has converged, so its neighbours cannot alter its bits.
class LoopSolver {
 public:
  LoopSolver(const Sizing& sizing, LoopModel model);

  [[nodiscard]] const LoopModel& model() const { return model_; }

  /// Fills in the heads and `converged`.
  void solve(const Designs& designs, std::size_t load_case, Hydraulics& result);
  /// The heads again after `solve`, when only sizes in the forest have changed since.
  void update_heads(const Designs& designs, std::size_t load_case, Hydraulics& result);
  /// The flows of the network's links, after `solve`.
  void fill_flows(const Designs& designs, std::size_t load_case, Hydraulics& result) const;

  /// Of a reach, after `solve`.
  [[nodiscard]] double flow(std::size_t load_case, std::size_t reach, std::size_t lane) const {
    const double start = work_.start_flows[load_case][reach];
    return reach < model_.core ? start + work_.shifts[load_case][model_.chain_of[reach]][lane]
                               : start;
  }

 private:
  LoopModel model_;
  const Sizing& sizing_;
  LoopWorkspace work_;
};

}  // namespace skerry::water
