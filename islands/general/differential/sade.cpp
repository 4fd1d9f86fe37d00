#include "general/differential/sade.hpp"

#include <algorithm>

#include "entries.hpp"
#include "general/differential/differential_evolution.hpp"
#include "general/differential/success_history.hpp"

namespace skerry {
namespace {

/// Chooses between two ways, each in proportion to its rate of success in the last period.
class Odds {
 public:
  /// Whether trial `i` takes the first way.
  bool draw(std::size_t i, Random& random) {
    drawn_.resize(i + 1);
    drawn_[i] = random.chance(first_chance_) ? 0 : 1;
    return drawn_[i] == 0;
  }

  void note(std::size_t i, bool success) {
    ++tries_[drawn_[i]];
    if (success) ++successes_[drawn_[i]];
  }

  /// Each way is granted one success and one failure, so that neither dies out.
  void end_period() {
    const auto rate = [&](std::size_t way) { return (successes_[way] + 1) / (tries_[way] + 2); };
    first_chance_ = rate(0) / (rate(0) + rate(1));
    tries_ = successes_ = {0, 0};
  }

  void state(Archive& archive) {
    archive.field("first_chance", first_chance_);
    archive.field("tries", tries_);
    archive.field("successes", successes_);
    archive.field("drawn", drawn_);
  }

 private:
  double first_chance_ = 0.5;
  std::vector<double> tries_{0, 0};
  std::vector<double> successes_{0, 0};
  std::vector<std::size_t> drawn_;
};

/// SaDE (Qin and Suganthan 2005; Neshat's thesis, section 6.7.2), which learns CR and the odds of
/// DE/rand/1 against DE/current-to-best/1, and SaNSDE (Yang, Tang and Yao 2008).
class Sade final : public DifferentialEvolution {
 public:
  struct Settings {
    std::size_t population = 50;
    bool neighbourhood_search = false;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5}, {"Members of the population."});
      options.flag("neighbourhood_search", neighbourhood_search,
                   {"Also learn whether a normal or a Cauchy F is better, and weigh each "
                    "successful CR by its gain (SaNSDE)."});
    }
  };

  Sade(const Settings& settings, const Problem& problem)
      : DifferentialEvolution(problem, settings.population),
        neighbourhood_search_(settings.neighbourhood_search) {}

 private:
  // Generations.
  static constexpr std::size_t kRateLife = 5;
  static constexpr std::size_t kRatePeriod = 25;
  static constexpr std::size_t kOddsPeriod = 50;

  void breed(std::vector<Solution>& trials, Random& random) override {
    if (generation_ % kRateLife == 0) {
      rates_.resize(trials.size());
      for (double& rate : rates_) rate = std::clamp(mean_rate_ + 0.1 * random.normal(), 0.0, 1.0);
    }
    const Design& best = population_[population_.best()].design;
    for (std::size_t i = 0; i < trials.size(); ++i) {
      const double weight = draw_weight(i, random);
      const auto [first, second, third] = population_.others<3>(i, random);
      const bool from_random = random_base_.draw(i, random);
      const Design& base = population_[from_random ? first : i].design;
      const Design& goal = from_random ? base : best;
      const Design& plus = population_[second].design;
      const Design& minus = population_[third].design;
      cross(i, rates_[i], true, trials[i].design, random, [&](std::size_t j) {
        return base[j] + weight * (goal[j] - base[j] + plus[j] - minus[j]);
      });
    }
    bred_ = true;
  }

  double draw_weight(std::size_t i, Random& random) {
    if (neighbourhood_search_) {
      const bool normal = normal_weight_.draw(i, random);
      return std::abs(normal ? 0.5 + 0.3 * random.normal() : standard_cauchy(random));
    }
    double weight = 0;
    while (weight <= 0 || weight > 2) weight = 0.5 + 0.3 * random.normal();
    return weight;
  }

  void learn(std::span<const Outcome> outcomes, Random& /*random*/) override {
    if (!std::exchange(bred_, false)) return;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      random_base_.note(i, outcomes[i].kept);
      if (neighbourhood_search_) normal_weight_.note(i, outcomes[i].kept);
      if (outcomes[i].gain <= 0) continue;
      const double say = neighbourhood_search_ ? outcomes[i].gain : 1;
      rate_sum_ += say * rates_[i];
      rate_weight_ += say;
    }
    ++generation_;
    if (generation_ % kRatePeriod == 0 && rate_weight_ > 0) {
      mean_rate_ = std::exchange(rate_sum_, 0) / std::exchange(rate_weight_, 0);
    }
    if (generation_ % kOddsPeriod == 0) {
      random_base_.end_period();
      normal_weight_.end_period();
    }
  }

  void search_state(Archive& archive) override {
    DifferentialEvolution::search_state(archive);
    archive.field("random_base", random_base_);
    archive.field("normal_weight", normal_weight_);
    archive.field("rates", rates_);
    archive.field("mean_rate", mean_rate_);
    archive.field("rate_sum", rate_sum_);
    archive.field("rate_weight", rate_weight_);
    archive.field("generation", generation_);
    archive.field("bred", bred_);
  }

  bool neighbourhood_search_;
  Odds random_base_;
  Odds normal_weight_;
  std::vector<double> rates_;  ///< Each member's CR.
  double mean_rate_ = 0.5;
  double rate_sum_ = 0;  ///< Of this period's successes.
  double rate_weight_ = 0;
  std::size_t generation_ = 0;
  bool bred_ = false;
};

}  // namespace

AlgorithmEntry sade_variant(AlgorithmInfo info, bool neighbourhood_search) {
  return algorithm_entry<Sade>(std::move(info), {.neighbourhood_search = neighbourhood_search});
}

AlgorithmEntry sade_entry() {
  return algorithm_entry<Sade>(
      {.name = "sade",
       .summary = "Differential evolution that learns CR and which of two mutations to use",
       .source = "Qin and Suganthan 2005, as in Neshat's thesis, section 6.7.2"});
}

std::unique_ptr<PopulationSearch> make_sade(const Problem& problem, std::size_t population) {
  return std::make_unique<Sade>(Sade::Settings{population, false}, problem);
}

std::unique_ptr<PopulationSearch> make_sansde(const Problem& problem, std::size_t population) {
  return std::make_unique<Sade>(Sade::Settings{population, true}, problem);
}

}  // namespace skerry
