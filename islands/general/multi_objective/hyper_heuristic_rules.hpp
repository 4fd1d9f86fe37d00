#pragma once

#include <span>
#include <vector>

#include "general/multi_objective/ranking.hpp"
#include "skerry/indicators.hpp"
#include "skerry/state.hpp"

// How the hyper-heuristics of Li, Özcan and John 2017 judge a population.
namespace skerry {

std::vector<Costs> feasible_costs(std::span<const Solution> population);

/// Of one heuristic's latest run. More is better in each.
struct Indicators {
  double hypervolume = 0;
  double rni = 0;
  double ud = 0;
  double ae = 0;
};

/// The first three indicators of each set, on axes scaled over them all.
std::vector<Indicators> indicators_of(std::vector<std::vector<Costs>> sets, double sharing);

/// The choice function's f1 for each heuristic (equation 3), from the two-stage ranking.
std::vector<double> intensification(std::span<const Indicators> heuristics);

/// The D metric (section 4.3.2): what `offered` alone dominates, as a share of what both do.
double coverage_gain(std::vector<Costs> offered, std::vector<Costs> accepted);

/// Great deluge acceptance (algorithm 2).
class Deluge {
 public:
  /// A run has no set length, so the level drains after this many refusals in a row.
  static constexpr std::size_t kPatience = 10;

  explicit Deluge(double rise) : rise_(rise) {}

  bool accepts(double gain);
  void state(Archive& archive);

 private:
  double rise_;
  double level_ = 0;
  std::size_t refusals_ = 0;
};

/// Best acceptance (algorithm 3): both populations without repeats, less the worst by `ranking`
/// again and again until `size` are left.
std::vector<Solution> best_of_both(std::span<const Solution> offered,
                                   std::span<const Solution> accepted, std::size_t size,
                                   Ranking& ranking);

}  // namespace skerry
