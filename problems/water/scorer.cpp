#include "water/scorer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "water/hydraulics/forest.hpp"

namespace skerry::water {

Scorer::Scorer(const Sizing& sizing, std::vector<Goal> goals, std::optional<LoopModel> loops,
               std::unique_ptr<Solver> general)
    : sizing_(sizing),
      goals_(std::move(goals)),
      general_(std::move(general)),
      needs_flows_(std::isfinite(sizing.max_velocity) ||
                   std::count(goals_.begin(), goals_.end(), Goal::resilience) > 0),
      designs_{0, std::vector<Lanes<std::int64_t>>(sizing.decisions.size())},
      cases_(sizing.cases.size(), Hydraulics(sizing.network)),
      costs_(sizing.parts),
      violations_(sizing.parts) {
  if (loops) loops_.emplace(sizing, std::move(*loops));
  for (const Size& size : sizing.sizes) {
    inverse_areas_.push_back(
        size.diameter > 0 ? 1 / area_of(size.diameter / sizing.network.units.diameter) : 0);
  }
}

void Scorer::score(std::span<Solution> batch, const Forest* forest) {
  load(batch);
  std::fill(violations_.begin(), violations_.end(), Lanes<double>{});
  for (std::size_t load_case = 0; load_case < cases_.size(); ++load_case) {
    solve(load_case, batch, forest);
    add_violations(load_case);
  }
  std::fill(costs_.begin(), costs_.end(), Lanes<double>{});
  for (std::size_t i = 0; i < sizing_.decisions.size();) {
    const std::size_t part = sizing_.part_of_link[sizing_.decisions[i]];
    Lanes<double> sum = costs_[part];
    for (; i < sizing_.decisions.size() && sizing_.part_of_link[sizing_.decisions[i]] == part;
         ++i) {
      const double* row = &sizing_.costs[i * sizing_.sizes.size()];
      for (std::size_t lane = 0; lane < kLanes; ++lane) sum[lane] += row[designs_.sizes[i][lane]];
    }
    costs_[part] = sum;
  }

  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    Solution& solution = batch[lane];
    double total_cost = 0;
    solution.violation = 0;
    for (std::size_t part = 0; part < sizing_.parts; ++part) {
      total_cost += costs_[part][lane];
      solution.violation += violations_[part][lane];
    }
    solution.costs.resize(goals_.size());
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      solution.costs[i] = goals_[i] == Goal::cost ? total_cost : resilience(lane, true);
    }
  }
}

void Scorer::score_in_full(Solution& solution) {
  const bool usual = std::exchange(needs_flows_, true);
  score({&solution, 1});
  needs_flows_ = usual;
}

void Scorer::load(std::span<const Solution> batch) {
  designs_.count = batch.size();
  const std::uint64_t largest = sizing_.sizes.size() - 1;
  const std::size_t decisions = designs_.sizes.size();
  Lanes<std::int64_t>* sizes = designs_.sizes.data();
  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    const double* design = batch[lane].design.data();
    for (std::size_t i = 0; i < decisions; ++i) {
      // Designs come repaired; the limit only keeps a stray value inside the tables.
      const auto size = static_cast<std::uint64_t>(static_cast<std::int64_t>(design[i]));
      sizes[i][lane] = static_cast<std::int64_t>(std::min(size, largest));
    }
  }
  // Stale designs in the spare lanes could take more iterations than the real ones.
  for (std::size_t i = 0; i < decisions && batch.size() < kLanes; ++i) {
    std::fill(sizes[i].begin() + batch.size(), sizes[i].end(), sizes[i][0]);
  }
}

void Scorer::solve(std::size_t load_case, std::span<Solution> batch, const Forest* forest) {
  Hydraulics& result = cases_[load_case];
  result.converged.fill(false);
  if (loops_) {
    loops_->solve(designs_, load_case, result);
    if (forest != nullptr) {
      forest->size_pipes(result, designs_, batch);
      loops_->update_heads(designs_, load_case, result);
    }
    if (needs_flows_) loops_->fill_flows(designs_, load_case, result);
  }
  for (std::size_t lane = 0; lane < designs_.count; ++lane) {
    if (!result.converged[lane]) general_->solve(designs_, lane, load_case, result);
  }
}

void Scorer::add_violations(std::size_t load_case) {
  const LoadCase& limits = sizing_.cases[load_case];
  Hydraulics& state = cases_[load_case];
  const double unit = sizing_.network.units.length;
  for (std::size_t lane = 0; lane < designs_.count; ++lane) {
    // The head of a junction that is cut off means nothing, and breaks no limit.
    for (const std::size_t i : state.cut_off[lane]) {
      state.heads[i][lane] = std::numeric_limits<double>::quiet_NaN();
      if (limits.demands[i] != 0)
        violations_[sizing_.part_of_junction[i]][lane] += kCutOffViolation;
    }
    for (std::size_t part = 0; part < sizing_.parts && !state.converged[lane]; ++part) {
      violations_[part][lane] += kUnsolvedViolation;
    }
  }

  const auto add_excess = [&](const std::vector<double>& bounds, double sign) {
    for (std::size_t i = 0; i < bounds.size();) {
      const std::size_t part = sizing_.part_of_junction[i];
      Lanes<double> sum{};
      for (; i < bounds.size() && sizing_.part_of_junction[i] == part; ++i) {
#pragma omp simd
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
          const double excess = sign * (state.heads[i][lane] - bounds[i]);
          sum[lane] += excess > 0 ? excess : 0;
        }
      }
      for (std::size_t lane = 0; lane < kLanes; ++lane) violations_[part][lane] += unit * sum[lane];
    }
  };
  add_excess(limits.least_heads, -1);
  add_excess(sizing_.most_heads, 1);
  if (std::isinf(sizing_.max_velocity)) return;
  for (std::size_t k = 0; k < state.flows.size(); ++k) {
    for (std::size_t lane = 0; lane < designs_.count; ++lane) {
      const double excess = velocity(load_case, k, lane) - sizing_.max_velocity;
      if (excess > 0) violations_[sizing_.part_of_link[k]][lane] += unit * excess;
    }
  }
}

double Scorer::velocity(std::size_t load_case, std::size_t link, std::size_t lane) const {
  const double flow = std::abs(cases_[load_case].flows[link][lane]);
  const std::size_t decision = sizing_.decision_of[link];
  if (decision != kNone) return flow * inverse_areas_[designs_.size_of(decision, lane)];
  const Link& fixed = sizing_.network.links[link];
  return fixed.is_pipe() ? flow / area_of(fixed.diameter) : 0;
}

double Scorer::resilience(std::size_t lane, bool with_uniformity) const {
  const Network& network = sizing_.network;
  const LoadCase& load = sizing_.cases[0];
  const Hydraulics& state = cases_[0];
  struct Pipes {
    double count = 0;
    double total = 0;
    double largest = 0;
  };
  std::vector<Pipes> pipes_at(network.nodes.size());
  double available = 0;
  for (std::size_t k = 0; k < network.links.size(); ++k) {
    const Link& link = network.links[k];
    const double flow = state.flows[k][lane];
    if (link.from >= network.junctions) available += flow * state.heads[link.from][lane];
    if (link.to >= network.junctions) available -= flow * state.heads[link.to][lane];
    const double gain = state.heads[link.to][lane] - state.heads[link.from][lane];
    if (link.kind == LinkKind::pump && flow != 0) available += flow * gain;
    const double diameter = sizing_.diameter(k, designs_.size_of(sizing_.decision_of[k], lane));
    if (!link.is_pipe() || diameter == 0 || load.states[k].status == Status::closed) continue;
    for (Pipes* pipes : {&pipes_at[link.from], &pipes_at[link.to]}) {
      *pipes = {pipes->count + 1, pipes->total + diameter, std::max(pipes->largest, diameter)};
    }
  }
  double surplus = 0;
  for (std::size_t i = 0; i < network.junctions; ++i) {
    if (std::isnan(state.heads[i][lane])) continue;
    const double required =
        std::isinf(load.least_heads[i]) ? network.nodes[i].elevation : load.least_heads[i];
    const Pipes& pipes = pipes_at[i];
    const double uniformity =
        with_uniformity && pipes.count > 0 ? pipes.total / (pipes.count * pipes.largest) : 1;
    surplus += uniformity * load.demands[i] * (state.heads[i][lane] - required);
    available -= load.demands[i] * required;
  }
  return available == 0 ? 0 : surplus / available;
}

}  // namespace skerry::water
