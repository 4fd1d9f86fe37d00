#include <cmath>

#include "entries.hpp"
#include "general/swarm/swarm.hpp"

namespace skerry {
namespace {

/// What tells CLPSO (Liang, Qin, Suganthan and Baskar 2006) from HCLPSO (Lynn and Suganthan 2015).
struct Schooling {
  double least_chance = 0;  ///< That the first particle learns a variable from another.
  double most_chance = 0;   ///< That the last does.
  double first_pull = 0;    ///< Of an explorer's exemplar, as a cycle begins.
  double last_pull = 0;
};

/// Comprehensive learning: each variable of a particle follows the memory of some particle, its
/// teacher. Explorers learn only from each other. The rest learn from all, and follow the best too.
class Clpso final : public Swarm {
 public:
  struct Settings {
    Swarm::Settings swarm{.population = 60, .generations = 2500, .inertia = 0.9};
    double explorers = 1;
    std::size_t patience = 7;
    Schooling schooling{0.05, 0.5, 1.49445, 1.49445};

    void declare(Options& options) {
      swarm.declare(options);
      options.number("explorers", explorers, {0, 1},
                     {"The share of the particles that ignore the swarm's best."});
      options.number("patience", patience, {1, 1e9},
                     {"Generations without a gain after which a particle changes teachers."});
    }
  };

  Clpso(const Settings& settings, const Problem& problem)
      : Swarm(settings.swarm, problem),
        patience_(settings.patience),
        schooling_(settings.schooling),
        explorers_(std::lround(settings.explorers * static_cast<double>(population_.size()))),
        teachers_(population_.size()),
        stalls_(population_.size()) {}

 private:
  void accelerate(std::size_t i, const Design& position, const Design& leader, Design& velocity,
                  Random& random) override {
    if (teachers_[i].empty() || stalls_[i] >= patience_) choose_teachers(i, random);
    exemplar_.resize(position.size());
    for (std::size_t j = 0; j < position.size(); ++j) {
      exemplar_[j] = population_[teachers_[i][j]].design[j];
    }
    if (i < explorers_) {
      const double strength = scheduled(schooling_.first_pull, schooling_.last_pull);
      pull(position, exemplar_, strength, velocity, random);
    } else {
      pull(position, exemplar_, scheduled(2.5, 0.5), velocity, random);
      pull(position, leader, scheduled(0.5, 2.5), velocity, random);
    }
  }

  void choose_teachers(std::size_t i, Random& random) {
    const double rank = static_cast<double>(i) / static_cast<double>(population_.size() - 1);
    const double chance = std::lerp(schooling_.least_chance, schooling_.most_chance,
                                    std::expm1(10 * rank) / std::expm1(10.0));
    const std::size_t peers = i < explorers_ ? explorers_ : population_.size();
    const auto tournament = [&] {
      const std::size_t first = random.index(peers);
      const std::size_t second = random.index(peers);
      return better(population_[first], population_[second]) ? first : second;
    };
    std::vector<std::size_t>& teachers = teachers_[i];
    teachers.assign(problem_.variables().size(), i);
    bool learns = false;
    for (std::size_t& teacher : teachers) {
      if (random.chance(chance)) teacher = tournament();
      learns = learns || teacher != i;
    }
    if (!learns) {
      const std::size_t j = random.index(teachers.size());
      teachers[j] = tournament();
    }
    stalls_[i] = 0;
  }

  void note(std::size_t i, bool improved) override { stalls_[i] = improved ? 0 : stalls_[i] + 1; }

  void search_state(Archive& archive) override {
    Swarm::search_state(archive);
    archive.field("teachers", teachers_);
    archive.field("stalls", stalls_);
  }

  std::size_t patience_;
  Schooling schooling_;
  std::size_t explorers_;
  std::vector<std::vector<std::size_t>> teachers_;  ///< By particle and variable.
  std::vector<std::size_t> stalls_;
  Design exemplar_;  ///< Scratch.
};

}  // namespace

AlgorithmEntry clpso_entry() {
  return algorithm_entry<Clpso>(
      {.name = "clpso",
       .summary = "Particle swarm in which each variable learns from a different particle",
       .source = "Liang et al. 2006, as in Wang et al. 2018, section V"});
}

AlgorithmEntry hclpso_entry() {
  return algorithm_entry<Clpso>(
      {.name = "hclpso",
       .summary = "CLPSO in two groups, one of which also follows the best",
       .source = "Lynn and Suganthan 2015, as in Neshat's thesis, table 2.5"},
      {.swarm = {.inertia = 0.99, .final_inertia = 0.2},
       .explorers = 0.3,
       .patience = 6,
       .schooling = {0, 0.25, 3, 1.5}});
}

}  // namespace skerry
