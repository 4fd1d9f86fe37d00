#include "water/search/sharing.hpp"

#include <algorithm>
#include <cmath>

namespace skerry::water {
namespace {

constexpr std::size_t kMostDonors = 6;
constexpr std::size_t kDonorsSeen = 64;
constexpr double kFailuresToDouble = 10;
/// The share of reheatings that begin with a donor's sizes in their region.
constexpr double kDonatedShare = 0.3;
constexpr double kRegionCold = 0.03;

double log_uniform(double low, double high, Random& random) {
  return low * std::pow(high / low, random.uniform());
}

}  // namespace

Sharing::Sharing(const WaterProblem& problem, Annealer::Style style)
    : annealer_(problem, style), sweeps_(style == Annealer::Style::blind ? 10 : 1) {}

bool Sharing::offer(const Solution& solution) {
  if (!solution.feasible() ||
      std::find(seen_.begin(), seen_.end(), solution.costs[0]) != seen_.end())
    return false;
  if (seen_.size() == kDonorsSeen) seen_.erase(seen_.begin());
  seen_.push_back(solution.costs[0]);
  add_donor(better(solution, best()) ? best() : solution);
  annealer_.adopt(solution);
  return true;
}

void Sharing::add_donor(const Solution& donor) {
  if (!donor.feasible()) return;
  if (donors_.size() == kMostDonors) donors_.erase(donors_.begin());
  donors_.push_back(donor);
  // The dearest that is waiting gives way.
  if (unmerged_.size() >= kMostDonors)
    unmerged_.erase(std::max_element(unmerged_.begin(), unmerged_.end() - 1, better));
  unmerged_.insert(unmerged_.begin(), donor);
}

double Sharing::step(Evaluator& evaluator, Random& random) {
  double taken_on = 0;
  if (annealer_.is_done()) {
    if (merge(evaluator)) return 1;
    reheat(evaluator, random);
    taken_on = annealer_.length();
  }
  annealer_.step(evaluator, random);
  // Its gain may have been displaced by a migrant, or be hidden by a loss elsewhere.
  if (annealer_.is_done() && annealer_.found().feasible() && better(best(), annealer_.found()))
    unmerged_.push_back(annealer_.found());
  return taken_on;
}

/// Pipes in which the donor and the best differ are of one region if at most one pipe lies between.
std::vector<std::size_t> Sharing::next_region() {
  const Design& best = annealer_.best().design;
  const Design& donor = unmerged_.back().design;
  const Moves& moves = annealer_.moves();
  std::vector<bool> is_open(best.size());
  for (std::size_t pipe = 0; pipe < best.size(); ++pipe)
    is_open[pipe] = best[pipe] != donor[pipe] && moves.is_movable(pipe);
  for (const std::size_t pipe : settled_) is_open[pipe] = false;
  std::vector<std::size_t> region;
  const auto join = [&](std::size_t pipe) {
    if (is_open[pipe]) region.push_back(pipe);
    is_open[pipe] = false;
  };
  for (std::size_t pipe = 0; pipe < best.size() && region.empty(); ++pipe) join(pipe);
  // NOLINTNEXTLINE(modernize-loop-convert): the region grows meanwhile.
  for (std::size_t i = 0; i < region.size(); ++i) {
    for (const std::size_t next : moves.neighbours(region[i])) {
      join(next);
      for (const std::size_t beyond : moves.neighbours(next)) join(beyond);
    }
  }
  return region;
}

bool Sharing::merge(Evaluator& evaluator) {
  for (; !unmerged_.empty(); unmerged_.pop_back(), settled_.clear()) {
    const std::vector<std::size_t> region = next_region();
    if (region.empty()) continue;
    Solution trial{annealer_.best().design, {}};
    for (const std::size_t pipe : region) trial.design[pipe] = unmerged_.back().design[pipe];
    settled_.insert(settled_.end(), region.begin(), region.end());
    evaluator.descend_from(annealer_.best());
    evaluator.borrow_from(unmerged_.back());
    annealer_.try_design(trial, evaluator);
    return true;
  }
  return false;
}

void Sharing::reheat(Evaluator& evaluator, Random& random) {
  if (std::exchange(last_cost_, best().costs[0]) > best().costs[0]) failures_ /= 2;
  // The longer nothing gains, the wider and slower a reheating may be.
  const double growth = 1 + static_cast<double>(failures_++) / kFailuresToDouble;
  const Moves& moves = annealer_.moves();
  Design start = annealer_.record();
  std::vector<std::size_t> movable;
  for (std::size_t pipe = 0; pipe < start.size(); ++pipe) {
    if (moves.is_movable(pipe)) movable.push_back(pipe);
  }
  const auto pipes = static_cast<std::size_t>(log_uniform(7, 50 * growth, random));
  std::vector<std::size_t> region;
  if (!movable.empty()) region = moves.around(movable[random.index(movable.size())], pipes);
  const double warm = log_uniform(0.1, 1, random);
  const double sweeps = sweeps_ * log_uniform(1, 3 * std::sqrt(growth), random);
  // In a mesh a donor's region seldom fits as it is, and the reheating then mends it.
  if (!donors_.empty() && random.chance(kDonatedShare)) {
    const Design& donor = donors_[random.index(donors_.size())].design;
    for (const std::size_t pipe : region) start[pipe] = donor[pipe];
  }
  evaluator.descend_from(best());
  annealer_.begin(start, {warm, kRegionCold, sweeps}, std::move(region));
}

void Sharing::state(Archive& archive) {
  archive.field("annealer", annealer_);
  archive.field("donors", donors_);
  archive.field("unmerged", unmerged_);
  archive.field("settled", settled_);
  archive.field("seen", seen_);
  archive.field("failures", failures_);
  archive.field("last_cost", last_cost_);
}

}  // namespace skerry::water
