#include "differential/de.hpp"

#include "differential/population.hpp"

namespace skerry {
namespace {

/// Differential evolution (Storn and Price 1997), by default with jDE's self-adaptation (Brest et
/// al. 2006). Two additions: a value that leaves its bounds lands halfway between the parent and
/// the bound, and once all members score the same, all but one are drawn afresh.
class De final : public BatchAlgorithm {
 public:
  struct Settings {
    std::size_t population = 50;
    std::string base = "rand";
    std::string crossover = "exp";
    bool adaptive = true;
    double weight = 0.5;
    double crossover_rate = 0.9;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5}, {"Members of the population."});
      options.choice("base", base, {"rand", "best"},
                     {"The member to which a difference is added: DE/rand/1 or DE/best/1."});
      options.choice("crossover", crossover, {"bin", "exp"},
                     {"Change scattered variables (binomial) or a run of them (exponential)."});
      options.flag("adaptive", adaptive,
                   {"Let each member evolve its own weight and crossover rate (jDE)."});
      options.number("weight", weight, {0.01, 2},
                     {"F, the factor on a difference; its first value if adaptive."});
      options.number("crossover_rate", crossover_rate, {0, 1},
                     {"CR, the chance to change a further variable; its first value if adaptive."});
    }
  };

  De(const Settings& settings, const Problem& problem)
      : problem_(problem),
        from_best_(settings.base == "best"),
        binomial_(settings.crossover == "bin"),
        adaptive_(settings.adaptive),
        population_(settings.population),
        controls_(settings.population, {settings.weight, settings.crossover_rate}),
        trial_controls_(controls_) {}

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    return best_of(population_.members(), count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    return arrivals_.note(migrant.design) && population_.admit(migrant);
  }

 private:
  struct Control {
    double weight = 0;
    double crossover_rate = 0;

    static void columns(Archive& archive, std::vector<Control>& controls) {
      archive.column("weight", controls, &Control::weight);
      archive.column("crossover_rate", controls, &Control::crossover_rate);
    }
  };

  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(population_.size());
    if (population_.has_vacancy()) {
      for (Solution& trial : batch) trial.design = problem_.random_design(random);
      return;
    }
    const std::size_t best = population_.best();
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (adaptive_) trial_controls_[i] = varied(controls_[i], random);
      make_trial(i, best, batch[i].design, random);
      problem_.repair(batch[i].design, random);
    }
  }

  /// Brest et al. 2006, with their constants.
  static Control varied(Control control, Random& random) {
    constexpr double kRedrawChance = 0.1;
    if (random.chance(kRedrawChance)) control.weight = random.uniform(0.1, 1);
    if (random.chance(kRedrawChance)) control.crossover_rate = random.uniform();
    return control;
  }

  void make_trial(std::size_t target, std::size_t best, Design& trial, Random& random) const {
    const auto [first, second, third] = population_.others<3>(target, random);
    const Design& base = population_[from_best_ ? best : first].design;
    const Design& plus = population_[second].design;
    const Design& minus = population_[third].design;
    const Design& parent = population_[target].design;
    const Control control = trial_controls_[target];
    const auto mutant = [&](std::size_t j) {
      const Variable& variable = problem_.variables()[j];
      const double value = base[j] + control.weight * (plus[j] - minus[j]);
      if (value < variable.lower) return (parent[j] + variable.lower) / 2;
      return value > variable.upper ? (parent[j] + variable.upper) / 2 : value;
    };

    trial = parent;
    const std::size_t n = trial.size();
    std::size_t j = random.index(n);
    trial[j] = mutant(j);
    for (std::size_t left = n - 1; left > 0; --left) {
      j = j + 1 == n ? 0 : j + 1;
      if (random.chance(control.crossover_rate)) {
        trial[j] = mutant(j);
      } else if (!binomial_) {
        break;
      }
    }
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (population_.challenge(i, batch[i])) controls_[i] = trial_controls_[i];
    }
    const std::size_t best = population_.best();
    if (!better(population_[best], population_[population_.worst()])) {
      population_.vacate_all_but(best);
    }
  }

  void search_state(Archive& archive) override {
    archive.field("population", population_);
    archive.field("controls", controls_);
    archive.field("trial_controls", trial_controls_);
    archive.field("arrivals", arrivals_);
  }

  const Problem& problem_;
  bool from_best_;
  bool binomial_;
  bool adaptive_;
  Population population_;
  std::vector<Control> controls_;
  std::vector<Control> trial_controls_;
  Arrivals arrivals_;
};

}  // namespace

AlgorithmEntry de_entry() {
  return algorithm_entry<De>({.name = "de",
                              .summary = "Differential evolution, self-adapting by default",
                              .source = "Storn and Price 1997; Brest et al. 2006"});
}

}  // namespace skerry
