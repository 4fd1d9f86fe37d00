#include "general/differential/de.hpp"

#include <cmath>

#include "entries.hpp"
#include "general/differential/differential_evolution.hpp"

namespace skerry {
namespace {

/// Differential evolution (Storn and Price 1997), by default with jDE's self-adaptation (Brest et
/// al. 2006).
class De final : public DifferentialEvolution {
 public:
  struct Settings {
    std::size_t population = 50;
    std::string base = "rand";
    std::string crossover = "exp";
    bool adaptive = true;
    double weight = 0.5;
    double crossover_rate = 0.9;
    std::optional<std::size_t> generations{};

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
      options.number("generations", generations, {2, 1e9},
                     {"Length of a cycle, over which F falls from twice the weight to the weight.",
                      "no cycles"});
    }

    void resolve(Options& options, const Problem& /*problem*/) const {
      if (adaptive && generations) {
        options.fail("generations", "'generations' sets the weight, so 'adaptive' must be false");
      }
    }
  };

  De(const Settings& settings, const Problem& problem)
      : DifferentialEvolution(problem, settings.population),
        from_best_(settings.base == "best"),
        binomial_(settings.crossover == "bin"),
        adaptive_(settings.adaptive),
        cycle_(settings.generations),
        controls_(settings.population, {settings.weight, settings.crossover_rate}),
        trial_controls_(controls_) {}

 private:
  void breed(std::vector<Solution>& trials, Random& random) override {
    const std::size_t best = population_.best();
    const double boost = next_boost();
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (adaptive_) trial_controls_[i] = varied(controls_[i], random);
      const auto [first, second, third] = population_.others<3>(i, random);
      const Design& base = population_[from_best_ ? best : first].design;
      const Design& plus = population_[second].design;
      const Design& minus = population_[third].design;
      const double weight = boost * trial_controls_[i].weight;
      cross(i, trial_controls_[i].crossover_rate, binomial_, trials[i].design, random,
            [&](std::size_t j) { return base[j] + weight * (plus[j] - minus[j]); });
    }
  }

  /// Brest et al. 2006, with their constants.
  static Control varied(Control control, Random& random) {
    constexpr double kRedrawChance = 0.1;
    if (random.chance(kRedrawChance)) control.weight = random.uniform(0.1, 1);
    if (random.chance(kRedrawChance)) control.crossover_rate = random.uniform();
    return control;
  }

  /// The factor on F of improved DE (Neshat's thesis, section 2.4.6.1).
  double next_boost() {
    if (!cycle_) return 1;
    const auto left = static_cast<double>(*cycle_ - generation_);
    generation_ = (generation_ + 1) % *cycle_;
    return std::exp2(std::exp(1 - static_cast<double>(*cycle_) / left));
  }

  void learn(std::span<const Outcome> outcomes, Random& /*random*/) override {
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      if (outcomes[i].kept) controls_[i] = trial_controls_[i];
    }
  }

  void search_state(Archive& archive) override {
    DifferentialEvolution::search_state(archive);
    archive.field("controls", controls_);
    archive.field("trial_controls", trial_controls_);
    if (cycle_) archive.field("generation", generation_);
  }

  bool from_best_;
  bool binomial_;
  bool adaptive_;
  std::optional<std::size_t> cycle_;
  std::vector<Control> controls_;
  std::vector<Control> trial_controls_;
  std::size_t generation_ = 0;
};

}  // namespace

AlgorithmEntry de_entry() {
  return algorithm_entry<De>({.name = "de",
                              .summary = "Differential evolution, self-adapting by default",
                              .source = "Storn and Price 1997; Brest et al. 2006"});
}

AlgorithmEntry improved_de_entry() {
  return algorithm_entry<De>({.name = "improved-de",
                              .summary = "DE/best/1/bin with a weight that falls to half",
                              .source = "Fang et al. 2018, as in Neshat's thesis, section 2.4.6.1"},
                             {.population = 12,
                              .base = "best",
                              .crossover = "bin",
                              .adaptive = false,
                              .generations = 250});
}

std::unique_ptr<PopulationSearch> make_plain_de(const Problem& problem, std::size_t population) {
  const De::Settings settings{
      .population = population, .crossover = "bin", .adaptive = false, .crossover_rate = 0.5};
  return std::make_unique<De>(settings, problem);
}

}  // namespace skerry
