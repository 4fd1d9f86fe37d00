#include "water/search/annealer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace skerry::water {
namespace {

/// The temperature falls in this many stages.
constexpr std::size_t kStages = 40;
/// The price settles where chains are infeasible this often: the optimum lies on the boundary.
constexpr double kInfeasibleShare = 0.7;
/// A walk ends after this many moves, beyond which the linear model's errors add up.
constexpr std::size_t kMovesInWalk = 4;
constexpr std::size_t kTriesForEachPipe = 6;
/// The price can change by about this many factors of e in one cooling.
constexpr double kPriceRange = 200;
/// A rise of this many temperatures is accepted too rarely to be worth a draw.
constexpr double kHopelessRise = 12;
/// Nominal seconds.
constexpr double kTryPrice = 1e-7;
constexpr double kLinearisePrice = 2e-7;

/// The rise in energy that Metropolis's rule accepts.
double allowance_at(double temperature, Random& random) {
  return -temperature * std::log(1 - random.uniform());
}

}  // namespace

Annealer::Annealer(const WaterProblem& problem, Style style)
    : problem_(problem), sizing_(problem.sizing()), style_(style), decisions_in_(sizing_.parts) {
  for (std::size_t i = 0; i < sizing_.decisions.size(); ++i) {
    decisions_in_[sizing_.part_of_link[sizing_.decisions[i]]].push_back(i);
  }
  record_ = {Design(sizing_.decisions.size()), std::vector(sizing_.parts, HUGE_VAL),
             std::vector(sizing_.parts, HUGE_VAL)};
}

void Annealer::prepare() {
  if (moves_) return;
  const LoopSolver* loops = problem_.scorer().loops();
  if (loops != nullptr && style_ == Style::blind) forest_.emplace(sizing_, loops->model());
  if (style_ == Style::guided) linear_.emplace(sizing_, loops->model());
  moves_.emplace(sizing_, forest_ ? &*forest_ : nullptr);
}

const Moves& Annealer::moves() {
  prepare();
  return moves_.value();
}

std::span<const std::size_t> Annealer::region_in(std::size_t part) const {
  if (region_.empty() || sizing_.part_of_link[sizing_.decisions[region_.front()]] != part)
    return {};
  return region_;
}

void Annealer::evaluate(std::span<Solution> batch, Evaluator& evaluator) {
  const auto score = [&](std::span<Solution> designs) {
    problem_.scorer().score(designs, forest_ ? &*forest_ : nullptr);
  };
  evaluator.evaluate_by(score, batch);
}

void Annealer::try_design(Solution& solution, Evaluator& evaluator) {
  prepare();
  evaluate({&solution, 1}, evaluator);
  // One design takes as long as one in each lane.
  if (problem_.scorer().loops() != nullptr)
    evaluator.charge((kLanes - 1) * problem_.prices().evaluation);
  adopt(solution);
}

void Annealer::begin(const Design& start, const Cooling& cooling, std::vector<std::size_t> region) {
  prepare();
  region_ = std::move(region);
  const std::size_t pipes = region_.empty() ? moves_->most_in_a_part() : region_.size();
  // Only the loop solver makes further chains cheaper than the first.
  const std::size_t chains = forest_ ? kLanes : 1;
  cooling_ = cooling;
  step_ = 0;
  found_ = {};
  steps_ = kStages * (1 + static_cast<std::size_t>(cooling.sweeps * static_cast<double>(pipes) /
                                                   static_cast<double>(chains * kStages)));
  chains_.assign(chains,
                 {start, std::vector(sizing_.parts, HUGE_VAL), std::vector(sizing_.parts, 0.0)});
  trials_.resize(chains);
  for (std::size_t part = prices_.size(); part < sizing_.parts; ++part) {
    prices_.push_back(moves_->typical_cost(part, start));
  }
}

void Annealer::step(Evaluator& evaluator, Random& random) {
  prepare();
  if (evaluated_ == 0) propose(random);
  const std::size_t count = std::min(evaluator.room(), trials_.size() - evaluated_);
  evaluate(std::span(trials_).subspan(evaluated_, count), evaluator);
  for (std::size_t lane = 0; lane < count; ++lane) absorb(evaluated_++, lane);
  if (linear_ && step_ > 0) {
    evaluator.charge(
        7 * problem_.prices().evaluation +
        kLinearisePrice * static_cast<double>(sizing_.network.links.size() * sizing_.cases.size()) +
        kTryPrice * static_cast<double>(std::exchange(tries_, 0) * sizing_.cases.size()));
  }
  if (evaluated_ < trials_.size()) return;
  evaluated_ = 0;
  ++step_;
}

void Annealer::propose(Random& random) {
  const bool stage_begins = step_ % (steps_ / kStages) == 0;
  if (stage_begins) begin_stage();
  allowances_.assign(chains_.size() * sizing_.parts, HUGE_VAL);
  for (std::size_t c = 0; c < chains_.size(); ++c) {
    Design& design = trials_[c].design = chains_[c].design;
    if (step_ == 0) continue;
    const bool shows_record =
        c == 0 && record_is_unscored_ && (stage_begins || step_ + 1 == steps_);
    if (shows_record) {
      design = record_.design;
      record_is_unscored_ = false;
      std::fill_n(allowances_.begin(), sizing_.parts, -HUGE_VAL);
      continue;
    }
    if (linear_) linear_->linearise(design, solved_);
    for (std::size_t part = 0; part < sizing_.parts; ++part) {
      if (moves_->movable(part).empty()) continue;
      double& allowance = allowances_[c * sizing_.parts + part];
      allowance = allowance_at(temperatures_[part], random);
      if (linear_) {
        walk(part, design, allowance, random);
        continue;
      }
      for (const auto [decision, size] : moves_->draw(part, region_in(part), design, random)) {
        design[decision] = static_cast<double>(size);
      }
    }
  }
}

// Liu's (2001) surrogate transitions: the walk obeys Metropolis's rule on the linear model, so
// only the model's error is left for the solver's verdict.
void Annealer::walk(std::size_t part, Design& design, double& allowance, Random& random) {
  double violation = linear_->begin(part);
  double rise = 0;
  std::size_t moved = 0;
  const std::size_t most_tries = tries_ + kTriesForEachPipe * moves_->movable(part).size();
  for (; tries_ < most_tries && moved < kMovesInWalk; ++tries_) {
    const Move move = moves_->draw(part, region_in(part), design, random);
    const double cost = cost_of(move, design);
    if (cost > kHopelessRise * temperatures_[part] + prices_[part] * violation) continue;
    const double predicted = linear_->predict(move, design);
    const double change = cost + prices_[part] * (predicted - violation);
    if (change > kHopelessRise * temperatures_[part]) continue;
    if (!(change <= 0 || change < allowance_at(temperatures_[part], random))) continue;
    linear_->accept();
    for (const auto [decision, size] : move) design[decision] = static_cast<double>(size);
    violation = predicted;
    rise += change;
    ++moved;
  }
  allowance += std::max(rise, 0.0);
}

double Annealer::cost_of(const Move& move, const Design& design) const {
  double cost = 0;
  for (const auto [decision, size] : move) {
    cost += sizing_.cost(decision, size) -
            sizing_.cost(decision, static_cast<std::size_t>(design[decision]));
  }
  return cost;
}

void Annealer::absorb(std::size_t c, std::size_t lane) {
  const Scorer& scorer = problem_.scorer();
  const Solution& trial = trials_[c];
  Chain& chain = chains_[c];
  if (better(trial, best_)) best_ = trial;
  if (better(trial, found_)) found_ = trial;
  const double pace =
      std::clamp(kPriceRange / static_cast<double>(steps_ * chains_.size()), 1e-3, 0.1);
  for (std::size_t part = 0; part < sizing_.parts; ++part) {
    const double cost = scorer.cost(part, lane);
    const double violation = scorer.violation(part, lane);
    offer_to_record(part, trial.design, cost, violation);
    const double rise = cost + prices_[part] * violation - energy(chain, part);
    if (step_ == 0 || rise <= allowances_[c * sizing_.parts + part]) {
      copy_part(part, trial.design, chain.design);
      chain.costs[part] = cost;
      chain.violations[part] = violation;
      if (linear_) keep_solved_state(part);
    }
    const double nudge = (chain.violations[part] > 0 ? 1 : 0) - kInfeasibleShare;
    prices_[part] = std::clamp(prices_[part] * (1 + pace * nudge), 1e-3 * temperatures_[part],
                               1e7 * temperatures_[part]);
  }
}

void Annealer::keep_solved_state(std::size_t part) {
  const Scorer& scorer = problem_.scorer();
  const LoopModel& model = scorer.loops()->model();
  solved_.heads.resize(sizing_.cases.size(), std::vector<double>(sizing_.network.nodes.size()));
  solved_.flows.resize(sizing_.cases.size(), std::vector<double>(model.reaches.size()));
  for (std::size_t c = 0; c < sizing_.cases.size(); ++c) {
    for (std::size_t k = 0; k < model.reaches.size(); ++k) {
      if (model.reaches[k].part != part) continue;
      solved_.flows[c][k] = scorer.loops()->flow(c, k, 0);
      for (const std::size_t node : {model.reaches[k].from, model.reaches[k].to}) {
        solved_.heads[c][node] = scorer.hydraulics(c).heads[node][0];
      }
    }
  }
}

// Between stages the worst chain of each part gives way to a copy of the best.
void Annealer::begin_stage() {
  const double progress = static_cast<double>(step_) / static_cast<double>(steps_);
  const double share = cooling_.hot * std::pow(cooling_.cold / cooling_.hot, progress);
  temperatures_.resize(sizing_.parts);
  for (std::size_t part = 0; part < sizing_.parts; ++part) {
    const auto [best, worst] = std::minmax_element(
        chains_.begin(), chains_.end(),
        [&](const Chain& a, const Chain& b) { return energy(a, part) < energy(b, part); });
    temperatures_[part] = share * moves_->typical_cost(part, best->design);
    copy_part(part, best->design, worst->design);
    worst->costs[part] = best->costs[part];
    worst->violations[part] = best->violations[part];
  }
}

bool Annealer::offer_to_record(std::size_t part, const Design& design, double cost,
                               double violation) {
  // Sums in another order differ in the last bits, which is no improvement.
  const bool improves =
      violation < record_.violations[part] ||
      (violation == record_.violations[part] && cost < record_.costs[part] * (1 - 1e-12));
  if (!improves) return false;
  copy_part(part, design, record_.design);
  record_.costs[part] = cost;
  record_.violations[part] = violation;
  record_is_unscored_ = sizing_.parts > 1;
  return true;
}

bool Annealer::adopt(const Solution& solution) {
  bool helps = better(solution, best_);
  if (helps) best_ = solution;
  if (!solution.feasible() && !helps) return false;
  for (std::size_t part = 0; part < sizing_.parts; ++part) {
    double cost = 0;
    for (const std::size_t decision : decisions_in_[part]) {
      cost += sizing_.cost(decision, static_cast<std::size_t>(solution.design[decision]));
    }
    // No part's violation exceeds the whole design's.
    helps = offer_to_record(part, solution.design, cost, solution.violation) || helps;
  }
  return helps;
}

void Annealer::copy_part(std::size_t part, const Design& from, Design& to) const {
  if (sizing_.parts == 1) {
    to = from;
    return;
  }
  for (const std::size_t decision : decisions_in_[part]) to[decision] = from[decision];
}

void Annealer::Chain::columns(Archive& archive, std::vector<Chain>& chains) {
  archive.column("design", chains, &Chain::design);
  archive.column("costs", chains, &Chain::costs);
  archive.column("violations", chains, &Chain::violations);
}

void Annealer::state(Archive& archive) {
  archive.field("hot", cooling_.hot);
  archive.field("cold", cooling_.cold);
  if (archive.holds("region")) archive.field("region", region_);
  archive.field("step", step_);
  archive.field("steps", steps_);
  archive.field("temperatures", temperatures_);
  archive.field("prices", prices_);
  archive.field("chains", chains_);
  archive.field("heads", solved_.heads);
  archive.field("flows", solved_.flows);
  archive.field("trials", trials_);
  archive.field("allowances", allowances_);
  archive.field("evaluated", evaluated_);
  archive.field("record/design", record_.design);
  archive.field("record/costs", record_.costs);
  archive.field("record/violations", record_.violations);
  archive.field("record_is_unscored", record_is_unscored_);
  archive.field("best", best_);
  if (archive.holds("found")) archive.field("found", found_);
}

}  // namespace skerry::water
