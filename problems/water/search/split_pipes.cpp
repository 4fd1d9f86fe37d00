#include "water/search/split_pipes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace skerry::water {
namespace {

/// A size that would lose more head than this, in feet, is ruled out and kept from the matrix.
constexpr double kAbsurdLoss = 2000;
/// The bound, in feet, of heads and slacks that have none by nature.
constexpr double kHeadRange = 1e6;

/// A loop's first move limit as a share of its mean flow, the factors on that limit, and by how
/// many sizes a pipe may change in one programme.
struct Pace {
  double first;
  double onward;
  double back;
  std::ptrdiff_t sizes;
};
constexpr Pace kBold{0.8, 2, 0.7, 2};
constexpr Pace kTimid{0.08, 1.3, 0.5, 255};

}  // namespace

/// A pipe's sizes at its present flows. Its least cost is a convex, piecewise linear function of
/// its loss, so the programme needs no row for it: a column for each piece says how much of the
/// pipe has gone on to the next size, and the pieces fill in order.
/// If load cases lose only nearly in proportion, the programme may slightly understate the cost.
struct SplitPipes::Ladder {
  struct Rung {
    std::size_t size = 0;
    double loss = 0;  ///< Over all load cases, in which sizes lose nearly or exactly in proportion.
    double cost = 0;
  };

  std::vector<Loss> losses;    ///< By size, then load case.
  std::vector<Rung> rungs;     ///< The lower convex hull, from the least loss up.
  std::ptrdiff_t present = 0;  ///< The rung whose loss is nearest to that of the last optimum.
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

SplitPipes::Ladder SplitPipes::ladder_of(std::size_t reach) const {
  using Rung = Ladder::Rung;
  const std::size_t decision = model_.reaches[reach].decision;
  const std::size_t sizes = sizing_.sizes.size();
  Ladder ladder;
  ladder.losses.reserve(sizes * flows_.size());
  std::vector<Rung> allowed;
  allowed.reserve(sizes);
  double present_loss = 0;
  for (std::size_t size = 0; size < sizes; ++size) {
    Rung rung{size, 0, sizing_.cost(decision, size) / money_};
    bool fits = true;
    for (const std::vector<double>& flows : flows_) {
      Loss& loss = ladder.losses.emplace_back(model_.loss(reach, size, flows[reach]));
      fits &= std::abs(loss.head) <= kAbsurdLoss &&
              std::abs(flows[reach]) * model_.speed(reach, size) <= sizing_.max_velocity;
      loss.head = std::clamp(loss.head, -kAbsurdLoss, kAbsurdLoss);
      rung.loss += std::abs(loss.head);
    }
    present_loss += shares_[decision * sizes + size] * rung.loss;
    if (fits || size + 1 == sizes) allowed.push_back(rung);
  }
  std::sort(allowed.begin(), allowed.end(), [](const Rung& a, const Rung& b) {
    return std::tie(a.loss, a.cost, a.size) < std::tie(b.loss, b.cost, b.size);
  });
  std::vector<Rung>& rungs = ladder.rungs;
  rungs.reserve(allowed.size());
  const auto hides_last = [&](const Rung& next) {
    const Rung& before = rungs[rungs.size() - 2];
    return (rungs.back().cost - before.cost) * (next.loss - before.loss) >
           (next.cost - before.cost) * (rungs.back().loss - before.loss);
  };
  for (const Rung& next : allowed) {
    if (!rungs.empty() && next.loss == rungs.back().loss) continue;
    while (rungs.size() > 1 && hides_last(next)) rungs.pop_back();
    rungs.push_back(next);
  }
  const auto is_nearer = [&](const Rung& a, const Rung& b) {
    return std::abs(a.loss - present_loss) < std::abs(b.loss - present_loss);
  };
  ladder.present = std::min_element(rungs.begin(), rungs.end(), is_nearer) - rungs.begin();
  return ladder;
}

// Every size has its column, if only a fixed one, so that the last basis still fits.
void SplitPipes::add_pieces(LinearProgramme& programme, const Ladder& ladder) const {
  const std::size_t first = programme.columns();
  for (std::size_t size = 0; size < sizing_.sizes.size(); ++size) programme.add_column({});
  const std::ptrdiff_t range = (is_bold_ && !costs_.empty() ? kBold : kTimid).sizes;
  double last_cost = 0;
  for (std::ptrdiff_t i = 0; i < std::ssize(ladder.rungs); ++i) {
    const Ladder::Rung& rung = ladder.rungs[i];
    const bool is_full = i == 0 || i <= ladder.present - range;
    const bool is_open = i <= ladder.present + range;
    programme.column(first + rung.size) = {is_full ? 1.0 : 0.0, is_open ? 1.0 : 0.0,
                                           rung.cost - std::exchange(last_cost, rung.cost)};
  }
}

void SplitPipes::read_shares(std::size_t decision, const Ladder& ladder, const double* pieces) {
  const std::size_t first = decision * sizing_.sizes.size();
  std::fill_n(&shares_[first], sizing_.sizes.size(), 0);
  double climbed = -1;
  for (const Ladder::Rung& rung : ladder.rungs) climbed += pieces[first + rung.size];
  for (std::size_t i = 0; i < ladder.rungs.size(); ++i) {
    shares_[first + ladder.rungs[i].size] =
        std::max(0.0, 1 - std::abs(climbed - static_cast<double>(i)));
  }
}

std::vector<SplitPipes::Ladder> SplitPipes::all_ladders() const {
  std::vector<Ladder> ladders(sizing_.decisions.size());
  for (std::size_t k = 0; k < model_.reaches.size(); ++k) {
    if (model_.reaches[k].decision != kNone) ladders[model_.reaches[k].decision] = ladder_of(k);
  }
  // A closed pipe is on no reach, and takes its cheapest size.
  for (std::size_t decision = 0; decision < ladders.size(); ++decision) {
    if (!ladders[decision].rungs.empty()) continue;
    const std::span costs(&sizing_.costs[decision * sizing_.sizes.size()], sizing_.sizes.size());
    const auto cheapest = std::min_element(costs.begin(), costs.end());
    ladders[decision].rungs = {
        {static_cast<std::size_t>(cheapest - costs.begin()), 0, *cheapest / money_}};
  }
  return ladders;
}

// Columns: the pieces, each load case's loop shifts, and then each case's heads and slacks.
bool SplitPipes::iterate() {
  const std::vector<Ladder> ladders = all_ladders();
  LinearProgramme programme;
  for (const Ladder& ladder : ladders) add_pieces(programme, ladder);
  // The first programme holds the flows, since there are no sizes yet to give the slopes.
  for (const double limit : move_limits_)
    programme.add_column({costs_.empty() ? 0 : -limit, costs_.empty() ? 0 : limit, 0});
  for (std::size_t load_case = 0; load_case < flows_.size(); ++load_case)
    add_case(programme, ladders, load_case);

  const std::optional<LinearProgramme::Optimum> optimum = programme.solve(basis_);
  if (!optimum) return false;
  for (std::size_t decision = 0; decision < ladders.size(); ++decision)
    read_shares(decision, ladders[decision], optimum->values.data());
  for (std::size_t load_case = 0; load_case < flows_.size(); ++load_case)
    shift_flows(load_case, optimum->values.data() + shares_.size());
  costs_.push_back(money_ * optimum->cost);
  return true;
}

void SplitPipes::add_case(LinearProgramme& programme, const std::vector<Ladder>& ladders,
                          std::size_t load_case) const {
  const LoadCase& load = sizing_.cases[load_case];
  const std::size_t junctions = sizing_.network.junctions;
  // Far above what a foot of head is worth anywhere, so that slack is the last resort.
  const LinearProgramme::Column slack{0, kHeadRange,
                                      0.05 * static_cast<double>(sizing_.decisions.size())};
  const std::size_t first_head = programme.columns();
  for (std::size_t i = 0; i < junctions; ++i) {
    const double least = std::max(load.least_heads[i], -kHeadRange);
    const double most = sizing_.most_heads.empty() ? kHeadRange : sizing_.most_heads[i];
    programme.add_column({least, std::max(std::min(most, kHeadRange), least), 0});
    programme.add_column(slack);  // Its deficit.
  }

  for (std::size_t k = 0; k < model_.reaches.size(); ++k) {
    const LoopModel::Reach& reach = model_.reaches[k];
    const Loss fixed = reach.decision == kNone ? model_.loss(k, 0, flows_[load_case][k]) : Loss{};
    const std::size_t row = programme.add_row(fixed.head);
    for (const auto& [node, sign] : {std::pair{reach.from, 1.0}, {reach.to, -1.0}}) {
      if (node >= junctions) {
        programme.add_to_side(row, -sign * load.heads[node]);
        continue;
      }
      programme.set(row, first_head + 2 * node, sign);
      programme.set(row, first_head + 2 * node + 1, -sign);
    }
    double slope = fixed.slope;
    if (reach.decision != kNone) {
      const Ladder& ladder = ladders[reach.decision];
      const std::size_t first = reach.decision * sizing_.sizes.size();
      const auto loss_of = [&](std::size_t size) {
        return ladder.losses[size * flows_.size() + load_case];
      };
      for (std::size_t size = 0; size < sizing_.sizes.size(); ++size)
        slope += shares_[first + size] * loss_of(size).slope;
      double last_head = 0;
      for (const Ladder::Rung& rung : ladder.rungs) {
        programme.set(row, first + rung.size, last_head - loss_of(rung.size).head);
        last_head = loss_of(rung.size).head;
      }
    }
    if (k >= model_.core && sizing_.most_heads.empty()) continue;
    // Flows that no sizes can produce must still leave the programme solvable.
    for (const double sign : {1.0, -1.0}) programme.set(row, programme.add_column(slack), sign);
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
