#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "statistics/front_quality.hpp"
#include "statistics/samples.hpp"
#include "statistics/statistics.hpp"

namespace skerry {

constexpr double kSignificance = 0.05;

struct ComparisonSettings {
  std::string baseline;  ///< The variant that the others are tested against; empty for all pairs.
  // Corners of the box in which fronts are measured, in natural signs; empty for the defaults.
  std::vector<double> ideal;
  std::vector<double> reference;
};

/// How one sample did.
struct Standing {
  /// By measure and then run, in natural signs; NaN for an infeasible run.
  std::vector<std::vector<double>> values;
  std::size_t feasible = 0;
  /// By the share of infeasible runs, then by the mean of the first measure. NaN with no runs.
  double rank = statistics::kNone;
  std::size_t at_best = 0;  ///< Runs that equal the best of the contest.
  /// The mean of (run - best) / (worst - best) over the contest's runs; 1 for an infeasible run.
  double relative_deviation = statistics::kNone;
  double friedman_rank = statistics::kNone;

  [[nodiscard]] std::vector<double> feasible_values(std::size_t measure) const;
};

struct PairTest {
  std::size_t first = 0;
  std::size_t second = 0;
  double superiority = 0.5;  ///< The chance that a run of `first` beats one of `second`.
  double p = 1;
  double holm = 1;

  /// 1 if `first` is significantly better, -1 if worse, and otherwise 0.
  [[nodiscard]] int verdict() const {
    return holm >= kSignificance ? 0 : superiority > 0.5 ? 1 : -1;
  }
};

struct ContestResult {
  Contest contest;
  /// The first is what ranks and tests go by: the objective, or of fronts the hypervolume.
  std::vector<Objective> measures{};
  std::optional<FrontBox> box{};
  std::vector<Standing> standings{};  ///< Of each sample.
  std::vector<PairTest> tests{};
  std::optional<statistics::Friedman> by_seed{};

  /// The samples, best first.
  [[nodiscard]] std::vector<std::size_t> order() const;
};

struct Comparison {
  std::vector<ContestResult> results;
  std::optional<statistics::Friedman> by_case;  ///< On the contests' ranks.
  std::vector<std::pair<double, std::string>>
      overall;  ///< Its mean ranks and variants, best first.
  std::vector<std::string> notes;
};

Comparison compare(Gathering gathering, const ComparisonSettings& settings);

}  // namespace skerry
