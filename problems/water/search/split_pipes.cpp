#include "water/search/split_pipes.hpp"

#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace skerry::water {
namespace {

constexpr double kUnbounded = 1e30;
/// A size that would lose more head than this, in feet, is ruled out and kept from the matrix.
constexpr double kAbsurdLoss = 2000;
constexpr int kMostPivots = 100'000;

/// A loop's first move limit as a share of its mean flow, and the factors on that limit.
struct Pace {
  double first;
  double onward;
  double back;
};
constexpr Pace kBold{0.8, 2, 0.7};
constexpr Pace kTimid{0.08, 1.3, 0.5};

}  // namespace

/// A linear programme of equalities, collected entry by entry.
class SplitPipes::Programme {
 public:
  int column(double lower, double upper, double cost) {
    lowers.push_back(std::max(lower, -kUnbounded));
    uppers.push_back(std::min(upper, kUnbounded));
    costs.push_back(cost);
    return static_cast<int>(costs.size()) - 1;
  }
  int row(double side) {
    sides.push_back(side);
    return static_cast<int>(sides.size()) - 1;
  }
  void set(int at_row, std::size_t at_column, double value) {
    if (std::abs(value) < 1e-9) return;
    rows_.push_back(at_row);
    columns_.push_back(static_cast<int>(at_column));
    values_.push_back(value);
  }

  void load_into(ClpSimplex& simplex) const {
    CoinPackedMatrix matrix(true, rows_.data(), columns_.data(), values_.data(),
                            static_cast<int>(values_.size()));
    matrix.setDimensions(static_cast<int>(sides.size()), static_cast<int>(costs.size()));
    simplex.loadProblem(matrix, lowers.data(), uppers.data(), costs.data(), sides.data(),
                        sides.data());
  }

  std::vector<double> lowers;
  std::vector<double> uppers;
  std::vector<double> costs;
  std::vector<double> sides;

 private:
  std::vector<int> rows_;
  std::vector<int> columns_;
  std::vector<double> values_;
};

SplitPipes::SplitPipes(const Sizing& sizing, const LoopModel& model, bool is_bold)
    : sizing_(sizing), model_(model), is_bold_(is_bold) {
  money_ = std::accumulate(sizing.costs.begin(), sizing.costs.end(), 1e-9) /
           static_cast<double>(sizing.costs.size());
}

void SplitPipes::begin(std::vector<std::vector<double>> flows) {
  flows_ = std::move(flows);
  costs_.clear();
  shares_.assign(sizing_.costs.size(), 0);
  move_limits_.clear();
  for (const std::vector<double>& of_case : flows_) {
    std::vector<double> totals(model_.loops());
    std::vector<double> counts(model_.loops());
    for (const LoopModel::Crossing& crossing : model_.crossings) {
      totals[crossing.loop] += std::abs(of_case[model_.chains[crossing.chain].end_of_reaches - 1]);
      counts[crossing.loop] += 1;
    }
    for (std::size_t l = 0; l < totals.size(); ++l)
      move_limits_.push_back((is_bold_ ? kBold : kTimid).first * totals[l] / counts[l]);
  }
  last_steps_.assign(move_limits_.size(), 0);
}

// Columns: the shares, each load case's loop shifts, and then each case's heads and slacks.
bool SplitPipes::iterate() {
  Programme programme;
  const std::size_t sizes = sizing_.sizes.size();
  for (std::size_t decision = 0; decision < sizing_.decisions.size(); ++decision) {
    const int whole = programme.row(1);
    for (std::size_t size = 0; size < sizes; ++size) {
      programme.set(whole, programme.column(0, 1, sizing_.cost(decision, size) / money_), 1);
    }
  }
  // The first programme holds the flows, since there are no sizes yet to give the slopes.
  for (const double limit : move_limits_)
    programme.column(costs_.empty() ? 0 : -limit, costs_.empty() ? 0 : limit, 0);
  for (std::size_t load_case = 0; load_case < flows_.size(); ++load_case)
    add_case(programme, load_case);

  ClpSimplex simplex;
  simplex.setLogLevel(0);
  simplex.setMaximumIterations(kMostPivots);
  programme.load_into(simplex);
  if (!basis_.empty()) simplex.copyinStatus(basis_.data());
  // The columns are already of like size, and scaling them costs half as many pivots again.
  if (is_bold_) simplex.scaling(0);
  simplex.dual();
  basis_.clear();
  if (!simplex.isProvenOptimal()) return false;
  basis_.assign(simplex.statusArray(),
                simplex.statusArray() + programme.costs.size() + programme.sides.size());

  const double* values = simplex.primalColumnSolution();
  shares_.assign(values, values + shares_.size());
  for (std::size_t load_case = 0; load_case < flows_.size(); ++load_case) {
    shift_flows(load_case, values + shares_.size());
  }
  costs_.push_back(money_ * simplex.objectiveValue());
  return true;
}

void SplitPipes::add_case(Programme& programme, std::size_t load_case) const {
  const LoadCase& load = sizing_.cases[load_case];
  const std::size_t junctions = sizing_.network.junctions;
  const std::size_t sizes = sizing_.sizes.size();
  // Far above what a foot of head is worth anywhere, so that slack is the last resort.
  const double penalty = 0.05 * static_cast<double>(sizing_.decisions.size());
  const std::size_t first_head = programme.costs.size();
  for (std::size_t i = 0; i < junctions; ++i) {
    const double most = sizing_.most_heads.empty() ? kUnbounded : sizing_.most_heads[i];
    programme.column(load.least_heads[i], std::max(most, load.least_heads[i]), 0);
    programme.column(0, kUnbounded, penalty);  // Its deficit.
  }

  for (std::size_t k = 0; k < model_.reaches.size(); ++k) {
    const LoopModel::Reach& reach = model_.reaches[k];
    const double flow = flows_[load_case][k];
    Loss fixed = reach.decision == kNone ? model_.loss(k, 0, flow) : Loss{};
    const int row = programme.row(fixed.head);
    for (const auto& [node, sign] : {std::pair{reach.from, 1.0}, {reach.to, -1.0}}) {
      if (node >= junctions) {
        programme.sides[row] -= sign * load.heads[node];
        continue;
      }
      programme.set(row, first_head + 2 * node, sign);
      programme.set(row, first_head + 2 * node + 1, -sign);
    }
    double slope = fixed.slope;
    for (std::size_t size = 0; size < sizes && reach.decision != kNone; ++size) {
      const std::size_t column = reach.decision * sizes + size;
      const Loss loss = model_.loss(k, size, flow);
      slope += shares_[column] * loss.slope;
      const bool too_fast = std::abs(flow) * model_.speed(k, size) > sizing_.max_velocity;
      if (size + 1 < sizes && (too_fast || std::abs(loss.head) > kAbsurdLoss))
        programme.uppers[column] = 0;
      programme.set(row, column, -std::clamp(loss.head, -kAbsurdLoss, kAbsurdLoss));
    }
    if (k >= model_.core && sizing_.most_heads.empty()) continue;
    // Flows that no sizes can produce must still leave the programme solvable.
    for (const double sign : {1.0, -1.0})
      programme.set(row, programme.column(0, kUnbounded, penalty), sign);
    if (k >= model_.core) continue;
    const std::size_t chain = model_.chain_of[k];
    for (std::size_t i = chain == 0 ? 0 : model_.chains[chain - 1].end_of_crossings;
         i < model_.chains[chain].end_of_crossings; ++i) {
      const LoopModel::Crossing& crossing = model_.crossings[i];
      programme.set(row, shares_.size() + load_case * model_.loops() + crossing.loop,
                    -crossing.sign * slope);
    }
  }
}

// A loop that keeps going the same way may go further, and one that turns back has overshot.
void SplitPipes::shift_flows(std::size_t load_case, const double* steps) {
  const Pace& pace = is_bold_ ? kBold : kTimid;
  const std::size_t first = load_case * model_.loops();
  std::vector<double> by_chain(model_.chains.size());
  for (const auto& [chain, loop, sign] : model_.crossings)
    by_chain[chain] += sign * steps[first + loop];
  for (std::size_t k = 0; k < model_.core; ++k)
    flows_[load_case][k] += by_chain[model_.chain_of[k]];
  for (std::size_t i = first; i < first + model_.loops() && !costs_.empty(); ++i) {
    const bool at_limit = std::abs(steps[i]) > 0.99 * move_limits_[i];
    move_limits_[i] *= steps[i] * last_steps_[i] < 0 ? pace.back : at_limit ? pace.onward : 0.8;
    last_steps_[i] = steps[i];
  }
}

Design SplitPipes::rounded() const {
  Design design;
  for (auto shares = shares_.begin(); shares != shares_.end();
       shares += std::ssize(sizing_.sizes)) {
    design.push_back(
        static_cast<double>(std::max_element(shares, shares + std::ssize(sizing_.sizes)) - shares));
  }
  return design;
}

void SplitPipes::state(Archive& archive) {
  archive.field("flows", flows_);
  archive.field("shares", shares_);
  archive.field("move_limits", move_limits_);
  archive.field("last_steps", last_steps_);
  archive.field("basis", basis_);
  archive.field("costs", costs_);
}

}  // namespace skerry::water
