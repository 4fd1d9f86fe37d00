#include "general/swarm/slpso.hpp"

#include <cmath>

#include "entries.hpp"
#include "parts/population_algorithm.hpp"

namespace skerry {
namespace {

/// Social learning PSO (Cheng and Jin 2015). Particles have no memory: each variable of one
/// imitates a particle that is better now, and the best stays where it is.
class Slpso final : public PopulationAlgorithm {
 public:
  struct Settings {
    std::optional<std::size_t> population;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5},
                     {"Particles in the swarm.", "100 + n / 10"});
    }

    void resolve(Options& /*options*/, const Problem& problem) {
      if (population) return;
      population = std::min<std::size_t>(kBaseSize + problem.variables().size() / 10, 100'000);
    }
  };

  Slpso(const Settings& settings, const Problem& problem)
      : PopulationAlgorithm(problem, *settings.population) {}

  /// The velocities.
  [[nodiscard]] double memory() const override {
    return static_cast<double>(sizeof(double) * population_.size() * problem_.variables().size());
  }

 private:
  static constexpr std::size_t kBaseSize = 100;  ///< M.

  bool immigrate(const Solution& migrant, Random& random) override {
    const std::size_t place = population_.worst();
    if (!PopulationAlgorithm::immigrate(migrant, random)) return false;
    std::replace(movers_.begin(), movers_.end(), place, population_.size());
    return true;
  }

  void hand_over(std::vector<Solution>& batch) override {
    PopulationAlgorithm::hand_over(batch);
    velocities_.clear();
  }

  void propose(std::vector<Solution>& batch, Random& random) override {
    if (seed(batch, random)) return velocities_.clear();
    const std::size_t n = problem_.variables().size();
    velocities_.resize(population_.size(), Design(n));
    const std::vector<std::size_t> ranking = population_.ranking();
    const Design centre = mean_design();
    // Above M variables, good particles learn less often. The worst always does.
    const double reluctance = 0.5 * std::log(std::ceil(static_cast<double>(n) / kBaseSize));
    for (std::size_t rank = 1; rank < ranking.size(); ++rank) {
      const double lowliness = static_cast<double>(rank + 1) / static_cast<double>(ranking.size());
      if (!random.chance(std::pow(lowliness, reluctance))) continue;
      imitate(ranking[rank], std::span(ranking).first(rank), centre, batch[movers_.size()].design,
              random);
      movers_.push_back(ranking[rank]);
    }
    batch.resize(movers_.size());
  }

  [[nodiscard]] Design mean_design() const {
    Design mean(problem_.variables().size());
    for (const Solution& member : population_.members()) {
      for (std::size_t j = 0; j < mean.size(); ++j) mean[j] += member.design[j];
    }
    for (double& value : mean) value /= static_cast<double>(population_.size());
    return mean;
  }

  void imitate(std::size_t i, std::span<const std::size_t> betters, const Design& centre,
               Design& position, Random& random) {
    position = population_[i].design;
    const double conformity = 0.01 * static_cast<double>(position.size()) / kBaseSize;
    for (std::size_t j = 0; j < position.size(); ++j) {
      const double shown = population_[betters[random.index(betters.size())]].design[j];
      double& speed = velocities_[i][j];
      speed *= random.uniform();
      speed += random.uniform() * (shown - position[j]);
      speed += random.uniform() * conformity * (centre[j] - position[j]);
      position[j] += speed;
    }
    problem_.repair(position, random);
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    for (std::size_t k = 0; k < batch.size(); ++k) {
      if (movers_.empty()) {
        population_.challenge(k, batch[k]);
      } else if (movers_[k] < population_.size()) {
        population_.replace(movers_[k], batch[k]);
      }
    }
    movers_.clear();
    if (population_.is_level()) restart();
  }

  void search_state(Archive& archive) override {
    PopulationAlgorithm::search_state(archive);
    archive.field("velocities", velocities_);
    archive.field("movers", movers_);
  }

  std::vector<Design> velocities_;
  /// Whose move each design of the batch is; past the end if a migrant has taken that place. Empty
  /// for random designs.
  std::vector<std::size_t> movers_;
};

}  // namespace

AlgorithmEntry slpso_entry() {
  return algorithm_entry<Slpso>(
      {.name = "slpso",
       .summary = "Particle swarm in which each imitates those that are better",
       .source = "Cheng and Jin 2015, as in Neshat's thesis, section 3.2.8.2"});
}

std::unique_ptr<PopulationSearch> make_slpso(const Problem& problem, std::size_t population) {
  return std::make_unique<Slpso>(Slpso::Settings{population}, problem);
}

}  // namespace skerry
