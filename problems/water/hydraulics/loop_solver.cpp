#include "water/hydraulics/loop_solver.hpp"

#include <algorithm>
#include <utility>

#include "water/hydraulics/loop_kernel.hpp"

namespace skerry::water {

LoopSolver::LoopSolver(const Sizing& sizing, LoopModel model)
    : model_(std::move(model)), sizing_(sizing) {
  work_.has_minor_losses =
      std::any_of(model_.laws.begin(), model_.laws.end(), [](auto& law) { return law.minor > 0; });
  work_.laws.resize(4 * model_.core);
  for (auto* array : {&work_.powers, &work_.logarithms, &work_.losses}) array->resize(model_.core);
  work_.chain_losses.resize(model_.chains.size());
  work_.chain_slopes.resize(model_.chains.size());
  work_.matrix.resize(model_.elimination.size());
  work_.residuals.resize(model_.loops());

  // Every solve starts from the flows of one upper-middle size throughout.
  Designs uniform{1, std::vector<Lanes<std::int64_t>>(sizing.decisions.size())};
  for (auto& sizes : uniform.sizes) sizes.fill(2 * std::ssize(sizing.sizes) / 3);
  for (std::size_t load = 0; load < model_.loads.size(); ++load) {
    std::vector<double>& flows = work_.start_flows.emplace_back(model_.loads[load].flows);
    work_.shifts.emplace_back(model_.chains.size());
    std::array<bool, kLanes> converged{};
    close_loops(model_, uniform, load, work_, converged);
    for (std::size_t k = 0; k < model_.core && converged[0]; ++k) flows[k] = flow(load, k, 0);

    std::vector<double>& losses = work_.forest_losses.emplace_back(model_.laws.size());
    for (std::size_t k = model_.core; k < model_.reaches.size(); ++k) {
      const std::size_t sizes = model_.reaches[k].decision == kNone ? 1 : sizing.sizes.size();
      for (std::size_t size = 0; size < sizes; ++size) {
        losses[model_.reaches[k].first_row + size] = model_.loss(k, size, flows[k]).head;
      }
    }
  }
}

void LoopSolver::solve(const Designs& designs, std::size_t load_case, Hydraulics& result) {
  close_loops(model_, designs, load_case, work_, result.converged);
  for (std::size_t i = sizing_.network.junctions; i < result.heads.size(); ++i) {
    result.heads[i].fill(sizing_.cases[load_case].heads[i]);
  }
  for (auto& junctions : result.cut_off) junctions.clear();
  update_heads(designs, load_case, result);
}

void LoopSolver::update_heads(const Designs& designs, std::size_t load_case, Hydraulics& result) {
  walk_tree(model_, designs, load_case, work_, result.heads);
}

void LoopSolver::fill_flows(const Designs& designs, std::size_t load_case,
                            Hydraulics& result) const {
  for (const LoopModel::Member& member : model_.members) {
    const std::size_t decision = model_.reaches[member.reach].decision;
    for (std::size_t lane = 0; lane < designs.count; ++lane) {
      result.flows[member.link][lane] =
          flow(load_case, member.reach, lane) *
          model_.shares[member.first_share + designs.size_of(decision, lane)];
    }
  }
}

}  // namespace skerry::water
