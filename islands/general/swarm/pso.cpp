#include "entries.hpp"
#include "general/swarm/swarm.hpp"

namespace skerry {
namespace {

/// Each particle is drawn to its own best and the swarm's, with the constants of Neshat's thesis,
/// section 3.1.6.1.
class Pso final : public Swarm {
 public:
  struct Settings {
    Swarm::Settings swarm{.generations = 1000};
    double cognitive = 1.5;
    double social = 2;

    void declare(Options& options) {
      swarm.declare(options);
      options.number("cognitive", cognitive, {0, 4}, {"c1, the pull of a particle's own best."});
      options.number("social", social, {0, 4}, {"c2, the pull of the swarm's best."});
    }
  };

  Pso(const Settings& settings, const Problem& problem)
      : Swarm(settings.swarm, problem), cognitive_(settings.cognitive), social_(settings.social) {}

 private:
  void accelerate(std::size_t i, const Design& position, const Design& leader, Design& velocity,
                  Random& random) override {
    pull(position, population_[i].design, cognitive_, velocity, random);
    pull(position, leader, social_, velocity, random);
  }

  double cognitive_;
  double social_;
};

}  // namespace

AlgorithmEntry pso_entry() {
  return algorithm_entry<Pso>(
      {.name = "pso",
       .summary = "Particle swarm with falling inertia, led by its best",
       .source = "Kennedy and Eberhart 1995, as in Neshat's thesis, section 3.1.6.1"});
}

}  // namespace skerry
