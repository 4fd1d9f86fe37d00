#include "water/search/linear_model.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace skerry::water {
namespace {

constexpr std::size_t kLimits = LinearModel::kLimits;
constexpr float kFar = 1e30F;

double shortfall(const std::array<float, kLimits>& margins) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = 0; i < kLimits; ++i) sum -= margins[i] < 0 ? margins[i] : 0;
  return sum;
}

}  // namespace

LinearModel::LinearModel(const Sizing& sizing, const LoopModel& model)
    : sizing_(sizing),
      model_(model),
      reach_of_(sizing.decisions.size(), kNone),
      branch_of_(sizing.network.junctions),
      cases_(sizing.cases.size()) {
  for (std::size_t k = 0; k < model.reaches.size(); ++k) {
    if (model.reaches[k].decision != kNone) reach_of_[model.reaches[k].decision] = k;
  }
  for (std::size_t i = 0; i < model.tree.size(); ++i) branch_of_[model.tree[i].node] = i;
}

std::size_t LinearModel::size_at(std::size_t reach) const {
  const std::size_t decision = model_.reaches[reach].decision;
  return decision == kNone ? 0 : static_cast<std::size_t>(design_[decision]);
}

void LinearModel::linearise(const Design& design, const SolvedState& state) {
  design_ = design;
  for (std::size_t c = 0; c < cases_.size(); ++c) {
    cases_[c].flows = state.flows[c];
    factorise(cases_[c], state.heads[c]);
    find_responses(cases_[c], tightest(c, state.heads[c]));
  }
}

void LinearModel::factorise(Case& linear, const std::vector<double>& heads) {
  linear.losses.resize(model_.reaches.size());
  linear.slopes.resize(model_.reaches.size());
  by_chain_.assign(model_.chains.size(), 0);
  const double exponent = flow_exponent(model_.friction);
  for (std::size_t k = 0; k < model_.reaches.size(); ++k) {
    linear.losses[k] = heads[model_.reaches[k].from] - heads[model_.reaches[k].to];
    linear.slopes[k] =
        exponent * (std::abs(linear.losses[k]) + 1e-9) / (std::abs(linear.flows[k]) + 1e-6);
    if (k < model_.core) by_chain_[model_.chain_of[k]] += linear.slopes[k];
  }
  factors_.assign(model_.elimination.size(), 0);
  for (const auto& stamp : model_.stamps)
    factors_[stamp.loop] += stamp.sign * by_chain_[stamp.chain];
  model_.elimination.factorise(factors_);

  linear.freedoms.clear();
  by_loop_.assign(model_.loops(), 0);
  std::size_t next = 0;
  for (const LoopModel::Chain& chain : model_.chains) {
    for (; next < chain.end_of_crossings; ++next) {
      by_loop_[model_.crossings[next].loop] = model_.crossings[next].sign;
    }
    linear.freedoms.push_back(model_.elimination.inverse_form(factors_, by_loop_));
  }
}

std::vector<std::vector<LinearModel::Limit>> LinearModel::tightest(
    std::size_t load_case, const std::vector<double>& heads) const {
  std::vector<std::vector<Limit>> limits(sizing_.parts);
  for (std::size_t i = 0; i < sizing_.network.junctions; ++i) {
    std::vector<Limit>& of_part = limits[sizing_.part_of_junction[i]];
    of_part.push_back({heads[i] - sizing_.cases[load_case].least_heads[i], Kind::least_head, i});
    // Cheap designs lower the heads, so only a maximum that is very near can matter.
    if (!sizing_.most_heads.empty() && sizing_.most_heads[i] - heads[i] < 1) {
      of_part.push_back({sizing_.most_heads[i] - heads[i], Kind::most_head, i});
    }
  }
  for (std::size_t k = 0; k < model_.core && std::isfinite(sizing_.max_velocity); ++k) {
    const double velocity = std::abs(cases_[load_case].flows[k]) * model_.speed(k, size_at(k));
    if (velocity < 0.93 * sizing_.max_velocity) continue;
    limits[model_.reaches[k].part].push_back({sizing_.max_velocity - velocity, Kind::velocity, k});
  }
  for (std::vector<Limit>& of_part : limits) {
    if (of_part.size() <= kLimits) continue;
    std::nth_element(
        of_part.begin(), of_part.begin() + kLimits, of_part.end(), [](auto& a, auto& b) {
          return std::tie(a.margin, a.kind, a.index) < std::tie(b.margin, b.kind, b.index);
        });
    of_part.resize(kLimits);
  }
  return limits;
}

// A margin changes by the sum of a dh + b dq over the reaches. Its response to extra loss in each
// is then a - B y, where (B' g B) y = B' (g a + b). Parts do not interact, so they share columns.
void LinearModel::find_responses(Case& linear, const std::vector<std::vector<Limit>>& limits) {
  const double unit = sizing_.network.units.length;
  linear.responses.assign(model_.reaches.size(), Row{});
  linear.margins.resize(limits.size());
  by_chain_.assign(model_.chains.size() * kLimits, 0);
  for (std::size_t part = 0; part < limits.size(); ++part) {
    linear.margins[part].fill(kFar);
    for (std::size_t column = 0; column < limits[part].size(); ++column) {
      const auto [margin, kind, index] = limits[part][column];
      linear.margins[part][column] = static_cast<float>(std::min<double>(unit * margin, kFar));
      if (kind == Kind::velocity) {
        by_chain_[model_.chain_of[index] * kLimits + column] -=
            std::copysign(unit * model_.speed(index, size_at(index)), linear.flows[index]);
        continue;
      }
      for (std::size_t node = index; node < branch_of_.size();) {
        const LoopModel::Branch& branch = model_.tree[branch_of_[node]];
        const double direct = (kind == Kind::least_head ? -unit : unit) * branch.sign;
        linear.responses[branch.reach][column] = static_cast<float>(direct);
        if (branch.reach < model_.core) {
          by_chain_[model_.chain_of[branch.reach] * kLimits + column] +=
              direct * linear.slopes[branch.reach];
        }
        node = branch.parent;
      }
    }
  }

  const auto add = [](double sign, const double* from, double* to) {
    for (std::size_t i = 0; i < kLimits; ++i) to[i] += sign * from[i];
  };
  by_loop_.assign(model_.loops() * kLimits, 0);
  for (const auto& [chain, loop, sign] : model_.crossings) {
    add(sign, &by_chain_[chain * kLimits], &by_loop_[loop * kLimits]);
  }
  model_.elimination.solve(factors_, by_loop_, kLimits);
  std::fill(by_chain_.begin(), by_chain_.end(), 0);
  for (const auto& [chain, loop, sign] : model_.crossings) {
    add(sign, &by_loop_[loop * kLimits], &by_chain_[chain * kLimits]);
  }
  for (std::size_t k = 0; k < model_.core; ++k) {
    const double* through_loops = &by_chain_[model_.chain_of[k] * kLimits];
    for (std::size_t i = 0; i < kLimits; ++i)
      linear.responses[k][i] -= static_cast<float>(through_loops[i]);
  }
  // What a pipe's size does to its own velocity is not linear, and `effect` has it.
  for (const std::vector<Limit>& of_part : limits) {
    for (std::size_t column = 0; column < of_part.size(); ++column) {
      if (of_part[column].kind == Kind::velocity)
        linear.responses[of_part[column].index][column] = 0;
    }
  }
}

LinearModel::Effect LinearModel::effect(const Case& linear, std::size_t reach,
                                        std::size_t size) const {
  const PipeLaw* laws = &model_.laws[model_.reaches[reach].first_row];
  const double growth = laws[size].resistance / laws[size_at(reach)].resistance - 1;
  const double freedom = reach < model_.core ? linear.freedoms[model_.chain_of[reach]] : 0;
  // The divisor allows for the pipe's own slope changing too.
  const double loss = growth * linear.losses[reach] / (1 + growth * linear.slopes[reach] * freedom);
  const double velocity =
      std::abs(linear.flows[reach] - freedom * loss) * model_.speed(reach, size);
  return {loss, sizing_.network.units.length * std::max(0.0, velocity - sizing_.max_velocity)};
}

double LinearModel::begin(std::size_t part) {
  walked_too_fast_ = 0;
  double violation = 0;
  for (Case& linear : cases_) violation += shortfall(linear.walked = linear.margins[part]);
  return violation;
}

double LinearModel::predict(const Move& move, const Design& design) {
  trial_too_fast_ = walked_too_fast_;
  double violation = 0;
  for (Case& linear : cases_) {
    Row margins = linear.walked;
    for (const auto [decision, size] : move) {
      const std::size_t reach = reach_of_[decision];
      if (reach == kNone) continue;  // A control has closed the pipe.
      const Effect before = effect(linear, reach, static_cast<std::size_t>(design[decision]));
      const Effect after = effect(linear, reach, size);
      trial_too_fast_ += after.too_fast - before.too_fast;
      const auto loss = static_cast<float>(after.loss - before.loss);
      const Row& response = linear.responses[reach];
      for (std::size_t i = 0; i < kLimits; ++i) margins[i] += loss * response[i];
    }
    violation += shortfall(margins);
    linear.trial = margins;
  }
  return violation + trial_too_fast_;
}

void LinearModel::accept() {
  walked_too_fast_ = trial_too_fast_;
  for (Case& linear : cases_) linear.walked = linear.trial;
}

}  // namespace skerry::water
