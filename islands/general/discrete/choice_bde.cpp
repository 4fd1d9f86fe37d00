#include "general/discrete/choice_bde.hpp"

#include <cmath>

#include "parts/population.hpp"

namespace skerry {
namespace {

/// The thesis's binary DE with one bit for each choice of each variable, of which exactly one is
/// set. As on a grid, a trial that repeats a member changes one variable.
class ChoiceBde final : public BatchAlgorithm {
 public:
  ChoiceBde(const Problem& problem, std::size_t population, double crossover_rate)
      : problem_(problem), crossover_rate_(crossover_rate), population_(population) {}

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    return best_of(population_.members(), count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    return arrivals_.note(migrant.design) && population_.admit(migrant);
  }

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(population_.size());
    for (std::size_t i = 0; i < batch.size(); ++i) {
      batch[i].design =
          population_.has_vacancy() ? problem_.random_design(random) : bred(i, random);
    }
  }

  Design bred(std::size_t target, Random& random) const {
    const auto [first, second] = population_.others<2>(target, random);
    const Design& best = population_[population_.best()].design;
    Design trial = population_[target].design;
    for (std::size_t i = 0; i < trial.size(); ++i) {
      // The mutant's bits are the best's, and the first's where it differs from the second.
      const double donated = population_[first].design[i];
      const bool has_two = donated != population_[second].design[i] && donated != best[i];
      const double mutant = has_two && random.chance(0.5) ? donated : best[i];
      if (mutant != trial[i] && random.chance(crossover_rate_)) trial[i] = mutant;
    }
    if (holds_design(population_.members(), trial)) {
      const std::size_t i = random.index(trial.size());
      const bool down =
          trial[i] == problem_.variables()[i].upper || (trial[i] > 0 && random.chance(0.5));
      trial[i] += (down ? -1 : 1) * (1 + std::abs(random.normal()));
    }
    problem_.repair(trial, random);
    return trial;
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    for (std::size_t i = 0; i < batch.size(); ++i) population_.challenge(i, batch[i]);
    const std::size_t best = population_.best();
    if (population_[best].failed()) population_.vacate_all_but(best);
  }

  void search_state(Archive& archive) override {
    archive.field("population", population_);
    archive.field("arrivals", arrivals_);
  }

  const Problem& problem_;
  double crossover_rate_;
  Population population_;
  Arrivals arrivals_;
};

}  // namespace

std::unique_ptr<Algorithm> make_choice_bde(const Problem& problem, std::size_t population,
                                           double crossover_rate) {
  return std::make_unique<ChoiceBde>(problem, population, crossover_rate);
}

}  // namespace skerry
