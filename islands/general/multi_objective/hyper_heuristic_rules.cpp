#include "general/multi_objective/hyper_heuristic_rules.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "parts/arrivals.hpp"

namespace skerry {
namespace {

/// The reference lies beyond the worst values, so that the ends of a front count too.
double scaled_hypervolume(const std::vector<Costs>& points) {
  return points.empty() ? 0 : hypervolume(points, Costs(points.front().size(), 1.1));
}

/// 1 for the largest. Ties share the better rank, as in the paper's example.
template <class T, class Value>
std::vector<double> ranks_by(const T& items, Value value) {
  std::vector<double> ranks;
  ranks.reserve(items.size());
  for (const auto& item : items) {
    const auto is_ahead = [&](const auto& other) { return value(other) > value(item); };
    ranks.push_back(1 + static_cast<double>(std::count_if(items.begin(), items.end(), is_ahead)));
  }
  return ranks;
}

}  // namespace

std::vector<Costs> feasible_costs(std::span<const Solution> population) {
  std::vector<Costs> costs;
  for (const Solution& member : population) {
    if (member.feasible()) costs.push_back(member.costs);
  }
  return costs;
}

std::vector<Indicators> indicators_of(std::vector<std::vector<Costs>> sets, double sharing) {
  scale_together(sets);
  std::vector<Indicators> all;
  all.reserve(sets.size());
  for (const std::vector<Costs>& set : sets) {
    all.push_back({scaled_hypervolume(set), non_dominated_ratio(set),
                   set.empty() ? 0 : uniform_distribution(set, sharing)});
  }
  return all;
}

std::vector<double> intensification(std::span<const Indicators> heuristics) {
  const auto ranks_in = [&](double Indicators::*indicator) {
    return ranks_by(heuristics, [&](const Indicators& values) { return values.*indicator; });
  };
  std::vector<int> wins(heuristics.size());
  for (const auto indicator :
       {&Indicators::hypervolume, &Indicators::rni, &Indicators::ud, &Indicators::ae}) {
    const std::vector<double> ranks = ranks_in(indicator);
    for (std::size_t h = 0; h < wins.size(); ++h) wins[h] += ranks[h] == 1 ? 1 : 0;
  }
  std::vector<double> scores = ranks_by(wins, [](int count) { return count; });
  const std::vector<double> rni_ranks = ranks_in(&Indicators::rni);
  for (std::size_t h = 0; h < scores.size(); ++h) {
    scores[h] = 2 * static_cast<double>(scores.size() + 1) - (scores[h] + rni_ranks[h]);
  }
  return scores;
}

double coverage_gain(std::vector<Costs> offered, std::vector<Costs> accepted) {
  if (offered.empty()) return 0;
  std::array sets{std::move(accepted), std::move(offered)};
  scale_together(sets);
  const double before = scaled_hypervolume(sets[0]);
  sets[0].insert(sets[0].end(), sets[1].begin(), sets[1].end());
  return 1 - before / scaled_hypervolume(sets[0]);
}

bool Deluge::accepts(double gain) {
  if (gain > level_) {
    level_ += rise_;
    refusals_ = 0;
    return true;
  }
  if (++refusals_ >= kPatience) level_ = 0;
  return false;
}

void Deluge::state(Archive& archive) {
  archive.field("level", level_);
  archive.field("refusals", refusals_);
}

std::vector<Solution> best_of_both(std::span<const Solution> offered,
                                   std::span<const Solution> accepted, std::size_t size,
                                   Ranking& ranking) {
  std::vector<Solution> merged;
  for (const std::span<const Solution> group : {offered, accepted}) {
    for (const Solution& member : group) {
      if (!holds_design(merged, member.design)) merged.push_back(member);
    }
  }
  while (merged.size() > size) {
    std::vector<Solution> losers;
    ranking.select(losers, merged, merged.size() - 1);
  }
  return merged;
}

}  // namespace skerry
