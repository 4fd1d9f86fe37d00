#include "general/multi_objective/ibea.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "entries.hpp"
#include "general/multi_objective/genetic_algorithm.hpp"

namespace skerry {
namespace {

/// Adaptive IBEA with the additive epsilon indicator (Zitzler and Künzli 2004, algorithm 2). The
/// paper has no constraints: here the indicator ranks the feasible designs, and the rest follow
/// in order of violation.
///
/// A design's loss, the negative of the paper's fitness, is the sum of exp(-I(y, x) / kappa) over
/// the others y. The paper's divisor c is 1 on objectives scaled to [0, 1], and each term is the
/// least over objectives of exp(x / kappa) exp(-y / kappa), so no pair needs an exponential.
class EpsilonRanking final : public Ranking {
 public:
  explicit EpsilonRanking(double kappa) : kappa_(kappa) {}

 private:
  void rank(std::span<const Solution> pool, Indices& ranking, std::size_t count) override {
    const auto is_feasible = [&](std::size_t i) { return pool[i].feasible(); };
    rivals_.assign(ranking.begin(),
                   std::partition_point(ranking.begin(), ranking.end(), is_feasible));
    if (rivals_.empty()) return;
    growth_.resize(pool.front().costs.size());
    scale_objectives(pool);
    sum_losses();
    while (rivals_.size() > count) remove_worst();

    by_loss_.clear();
    for (std::size_t k = 0; k < rivals_.size(); ++k) by_loss_.emplace_back(losses_[k], rivals_[k]);
    std::sort(by_loss_.begin(), by_loss_.end());
    for (std::size_t k = 0; k < rivals_.size(); ++k) ranking[k] = by_loss_[k].second;
  }

  void scale_objectives(std::span<const Solution> pool) {
    for (std::size_t objective = 0; objective < growth_.size(); ++objective) {
      std::vector<double>& row = growth_[objective];
      row.clear();
      for (const std::size_t i : rivals_) row.push_back(pool[i].costs[objective]);
      const auto [least, most] = std::minmax_element(row.begin(), row.end());
      const double lower = *least;
      const double range = *most - lower;
      for (double& value : row) value = range > 0 ? std::exp((value - lower) / range / kappa_) : 1;
    }
  }

  /// Adds `sign` times what rival `source` costs each of the others.
  void add_losses_from(std::size_t source, double sign) {
    const std::size_t size = rivals_.size();
    count_comparisons(size);
    terms_.assign(size, std::numeric_limits<double>::infinity());
    for (const std::vector<double>& row : growth_) {
      const double decay = 1 / row[source];
      for (std::size_t k = 0; k < size; ++k) terms_[k] = std::min(terms_[k], row[k] * decay);
    }
    terms_[source] = 0;
    for (std::size_t k = 0; k < size; ++k) losses_[k] += sign * terms_[k];
  }

  void sum_losses() {
    losses_.assign(rivals_.size(), 0);
    for (std::size_t k = 0; k < rivals_.size(); ++k) add_losses_from(k, 1);
    largest_summed_ = *std::max_element(losses_.begin(), losses_.end());
  }

  void remove_worst() {
    auto worst = std::max_element(losses_.begin(), losses_.end());
    // Subtracting huge terms leaves rounding errors that would outweigh the losses that remain.
    if (*worst < 1e-10 * largest_summed_) {
      sum_losses();
      worst = std::max_element(losses_.begin(), losses_.end());
    }
    const std::size_t k = worst - losses_.begin();
    add_losses_from(k, -1);
    const auto drop = [k](auto& values) {
      values[k] = values.back();
      values.pop_back();
    };
    drop(rivals_);
    drop(losses_);
    for (std::vector<double>& row : growth_) drop(row);
  }

  double kappa_;
  // Scratch, with one entry for each design still in the contest.
  Indices rivals_;
  std::vector<std::vector<double>> growth_;  ///< exp(scaled cost / kappa), a row an objective.
  std::vector<double> losses_;
  std::vector<double> terms_;
  std::vector<std::pair<double, std::size_t>> by_loss_;
  double largest_summed_ = 0;
};

class Ibea final : public GeneticAlgorithm {
 public:
  struct Settings : GeneticAlgorithm::Settings {
    IbeaSettings ibea;

    void declare(Options& options) {
      GeneticAlgorithm::Settings::declare(options);
      ibea.declare(options);
    }
  };

  Ibea(const Settings& settings, const Problem& problem)
      : GeneticAlgorithm(settings, problem), ranking_(settings.ibea.kappa) {}

 private:
  Ranking& ranking() override { return ranking_; }

  EpsilonRanking ranking_;
};

}  // namespace

void IbeaSettings::declare(Options& options) {
  options.number("kappa", kappa, {0.002, 10},
                 {"The lower, the more a design is judged by its strongest rival alone."});
}

std::unique_ptr<Ranking> ibea_ranking(const IbeaSettings& settings) {
  return std::make_unique<EpsilonRanking>(settings.kappa);
}

AlgorithmEntry ibea_entry() {
  return algorithm_entry<Ibea>({.name = "ibea",
                                .summary = "Genetic algorithm that ranks by the epsilon indicator",
                                .source = "Zitzler and Künzli 2004",
                                .multi_objective = true,
                                .free_count = true});
}

}  // namespace skerry
