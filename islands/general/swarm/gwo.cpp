#include "general/swarm/gwo.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "entries.hpp"
#include "parts/arrivals.hpp"

namespace skerry {
namespace {

constexpr std::size_t kLeaders = 3;

}  // namespace

void Gwo::Settings::declare(Options& options) {
  options.number("population", population, {3, 1e5}, {"Wolves in the pack."});
  options.number("generations", generations, {2, 1e9},
                 {"Length of a cycle, over which the pack closes in on its leaders."});
}

Gwo::Gwo(const Settings& settings, const Problem& problem)
    : settings_(settings), problem_(problem) {
  for (const Variable& variable : problem.variables()) {
    origin_.push_back(std::clamp(0.0, variable.lower, variable.upper));
  }
}

std::vector<Solution> Gwo::emigrants(std::size_t count, Random& /*random*/) {
  return best_of(leaders_, count);
}

bool Gwo::immigrate(const Solution& migrant, Random& /*random*/) { return promote(migrant); }

void Gwo::propose(std::vector<Solution>& pack, Random& random) {
  if (pack.empty() || leaders_.empty()) {
    pack.resize(settings_.population);
    for (Solution& wolf : pack) wolf.design = problem_.random_design(random);
    return;
  }
  const double a = reach(generation_, settings_.generations, random);
  generation_ = (generation_ + 1) % settings_.generations;
  for (Solution& wolf : pack) {
    hunt(wolf.design, a, random);
    problem_.repair(wolf.design, random);
  }
}

double Gwo::reach(std::size_t generation, std::size_t generations, Random& /*random*/) {
  return 2 - 2 * static_cast<double>(generation) / static_cast<double>(generations);
}

/// Equations 3.3 to 3.7.
void Gwo::hunt(Design& wolf, double a, Random& random) const {
  std::array<const double*, kLeaders> places{};
  for (std::size_t k = 0; k < kLeaders; ++k) {
    places[k] = leaders_[k % leaders_.size()].design.data();
  }
  for (std::size_t j = 0; j < wolf.size(); ++j) {
    const double position = wolf[j] - origin_[j];
    double sum = 0;
    for (const double* leader : places) {
      const double distance = std::abs(2 * random.uniform() * (leader[j] - origin_[j]) - position);
      sum += leader[j] - random.uniform(-a, a) * distance;
    }
    wolf[j] = sum / kLeaders;
  }
}

void Gwo::absorb(std::vector<Solution>& pack, Random& /*random*/) {
  for (const Solution& wolf : pack) promote(wolf);
}

void Gwo::take_over(std::vector<Solution>& pack, Random& random) { absorb(pack, random); }

void Gwo::hand_over(std::vector<Solution>& pack) {
  for (const Solution& leader : leaders_) {
    if (holds_design(pack, leader.design)) continue;
    *std::max_element(pack.begin(), pack.end(), better) = leader;
  }
  leaders_.clear();
}

bool Gwo::promote(const Solution& wolf) {
  const bool full = leaders_.size() == kLeaders;
  if (wolf.failed() || (full && !better(wolf, leaders_.back()))) return false;
  if (holds_design(leaders_, wolf.design)) return false;
  if (!full) leaders_.emplace_back();
  leaders_.back() = wolf;
  const auto last = leaders_.end() - 1;
  std::rotate(std::upper_bound(leaders_.begin(), last, wolf, better), last, leaders_.end());
  return true;
}

void Gwo::search_state(Archive& archive) {
  archive.field("leaders", leaders_);
  archive.field("generation", generation_);
}

AlgorithmEntry gwo_entry() {
  return algorithm_entry<Gwo>({.name = "gwo",
                               .summary = "Grey wolf optimiser: a pack follows the best three",
                               .source = "Mirjalili, Mirjalili and Lewis 2014"});
}

}  // namespace skerry
