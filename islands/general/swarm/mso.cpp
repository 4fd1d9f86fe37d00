#include <vector>

#include "entries.hpp"
#include "general/swarm/swarm.hpp"

namespace skerry {
namespace {

/// Each particle is drawn to its own best and that of a small sub-swarm, and the sub-swarms are
/// dealt afresh every few generations. The constants are from Wang et al. 2018, table III.
class Mso final : public Swarm {
 public:
  struct Settings {
    Swarm::Settings swarm{
        .population = 30, .generations = 5000, .inertia = 0.9, .final_inertia = 0.2};
    std::size_t sub_swarm = 3;
    std::size_t regroup = 5;
    double cognitive = 2;
    double social = 2;

    void declare(Options& options) {
      swarm.declare(options);
      options.number("sub_swarm", sub_swarm, {2, 1e5},
                     {"Particles in a sub-swarm. The last one has what is left."});
      options.number("regroup", regroup, {1, 1e9}, {"Generations for which sub-swarms last."});
      options.number("cognitive", cognitive, {0, 4}, {"c1, the pull of a particle's own best."});
      options.number("social", social, {0, 4}, {"c2, the pull of the sub-swarm's best."});
    }
  };

  Mso(const Settings& settings, const Problem& problem)
      : Swarm(settings.swarm, problem), settings_(settings), groups_(settings.swarm.population) {}

  void search_state(Archive& archive) override {
    Swarm::search_state(archive);
    archive.field("groups", groups_);
    archive.field("group_age", group_age_);
  }

 private:
  void accelerate(std::size_t i, const Design& position, const Design& /*leader*/, Design& velocity,
                  Random& random) override {
    if (i == 0) begin_generation(random);
    pull(position, population_[i].design, settings_.cognitive, velocity, random);
    pull(position, population_[leaders_[groups_[i]]].design, settings_.social, velocity, random);
  }

  void begin_generation(Random& random) {
    const std::size_t size = groups_.size();
    if (group_age_ == 0) {
      for (std::size_t i = 0; i < size; ++i) groups_[i] = i / settings_.sub_swarm;
      random.shuffle(groups_);
    }
    group_age_ = (group_age_ + 1) % settings_.regroup;

    leaders_.assign(size, size);
    for (std::size_t i = 0; i < size; ++i) {
      std::size_t& leader = leaders_[groups_[i]];
      if (leader == size || better(population_[i], population_[leader])) leader = i;
    }
  }

  Settings settings_;
  std::vector<std::size_t> groups_;  ///< Each particle's sub-swarm.
  std::size_t group_age_ = 0;
  std::vector<std::size_t> leaders_;  ///< Scratch: each sub-swarm's best.
};

}  // namespace

AlgorithmEntry mso_entry() {
  return algorithm_entry<Mso>({.name = "mso",
                               .summary = "Many small particle swarms, regrouped often",
                               .source = "Long et al. 2017, as in Wang et al. 2018, section V"});
}

}  // namespace skerry
