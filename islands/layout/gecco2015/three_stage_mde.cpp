#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "entries.hpp"
#include "layout/gecco2015/entrant.hpp"
#include "layout/gecco2015/pair_surrogate.hpp"
#include "layout/gecco2015/refinement.hpp"
#include "parts/geometry.hpp"
#include "parts/population.hpp"

namespace skerry {
namespace {

using std::numbers::pi;

/// L1 and L2 in metres, then the angle between them and the rotation (figure 3).
using Rhomboid = std::vector<double>;
constexpr std::size_t kRhomboidVariables = 4;
constexpr double kSharpestCorner = pi / 6;
// In sides of the square lattice that suits the layout, which is 308 m in the paper.
constexpr double kLongestSide = 3.5;
constexpr double kFirstSideStep = 125.0 / 308;
constexpr double kFirstAngleStep = pi / 8;

/// 3s-MDE (Segura and others, in Wilson et al. 2018, section 3.1). The surrogate is built once. The
/// evolution, from a new population, and the refinement then take turns.
class ThreeStageMde final : public Entrant<Algorithm> {
 public:
  struct Settings {
    std::size_t population = 10;
    std::size_t starts = 200;
    std::size_t trials = 340;
    std::size_t refinements = 200;
    double crossover_rate = 0.9;
    std::optional<std::size_t> start_steps;
    std::optional<std::size_t> trial_steps;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5}, {"Members of the population."});
      options.number("starts", starts, {1, 1e9},
                     {"Random lattices, of which the best form the population."});
      options.number("trials", trials, {0, 1e9}, {"Lattices bred before the refinement."});
      options.number("refinements", refinements, {0, 1e9},
                     {"Evaluations spent on moving points of the best layout, before it starts "
                      "anew."});
      options.number("crossover_rate", crossover_rate, {0, 1},
                     {"CR, the chance to change a further parameter."});
      options.number("start_steps", start_steps, {0, 1e6},
                     {"Steps of local search on the surrogate, for each random lattice.",
                      "three times the most points"});
      options.number("trial_steps", trial_steps, {0, 1e6},
                     {"The same for each lattice that is bred.", "the most points"});
    }

    void resolve(Options& /*options*/, const Problem& problem) {
      if (!start_steps) start_steps = 3 * problem.layout()->count();
      if (!trial_steps) trial_steps = problem.layout()->count();
    }
  };

  ThreeStageMde(const Settings& settings, const Problem& problem)
      : Entrant(problem),
        settings_(settings),
        spacing_(safe_spacing(layout_)),
        square_side_(fitted(lattice_of({spacing_, spacing_, pi / 2, 0}), layout_).first.x),
        surrogate_(problem),
        population_(settings.population),
        refinement_(problem, settings.refinements / 2) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (!surrogate_.is_complete()) return surrogate_.probe(evaluator, random);
    const std::size_t lattices = settings_.starts + settings_.trials;
    if (spent_ >= lattices + (best_.failed() ? 0 : settings_.refinements)) {
      population_ = Population(settings_.population);
      refinement_.restart();
      spent_ = 0;
    }
    if (spent_ >= lattices) {
      improve(refinement_.step(best_, evaluator, random));
    } else if (spent_ < settings_.starts || population_.has_vacancy()) {
      population_.admit(
          improved(random_rhomboid(random), *settings_.start_steps, evaluator, random));
    } else {
      const std::size_t target = spent_ % population_.size();
      Solution trial = improved(bred(target, random), *settings_.trial_steps, evaluator, random);
      population_.challenge(target, trial);
    }
    ++spent_;
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("surrogate", surrogate_);
    archive.field("population", population_);
    archive.field("refinement", refinement_);
    archive.field("spent", spent_);
  }

 private:
  [[nodiscard]] Lattice lattice_of(const Rhomboid& rhomboid) const {
    return {layout_.site().lower(), polar(rhomboid[0], rhomboid[3]),
            polar(rhomboid[1], rhomboid[3] + rhomboid[2])};
  }

  /// Brings a rhomboid within its bounds, and enlarges it if a diagonal is below the spacing.
  void repair(Rhomboid& rhomboid) const {
    for (const std::size_t side : {0, 1}) {
      rhomboid[side] = std::clamp(rhomboid[side], spacing_, kLongestSide * square_side_);
    }
    rhomboid[2] = std::clamp(rhomboid[2], kSharpestCorner, pi - kSharpestCorner);
    rhomboid[3] -= pi * std::floor(rhomboid[3] / pi);
    enlarge(rhomboid, std::max(1.0, spacing_ / lattice_of(rhomboid).spacing()));
  }

  static void enlarge(Rhomboid& rhomboid, double factor) {
    rhomboid[0] *= factor;
    rhomboid[1] *= factor;
  }

  Rhomboid random_rhomboid(Random& random) const {
    const auto side = [&] { return random.uniform(spacing_, kLongestSide * square_side_); };
    return {side(), side(), random.uniform(kSharpestCorner, pi - kSharpestCorner),
            random.uniform(0, pi)};
  }

  /// DE/rand/1/bin, with the weight of table 3.
  Rhomboid bred(std::size_t target, Random& random) const {
    const auto [base, plus, minus] = population_.others<3>(target, random);
    const double weight = 0.5 + 0.3 * random.normal();
    const std::size_t surely = random.index(kRhomboidVariables);
    Rhomboid trial = population_[target].design;
    for (std::size_t i = 0; i < kRhomboidVariables; ++i) {
      if (i != surely && !random.chance(settings_.crossover_rate)) continue;
      trial[i] = population_[base].design[i] +
                 weight * (population_[plus].design[i] - population_[minus].design[i]);
    }
    return trial;
  }

  /// The count up to which more points bring no further step in the costs.
  [[nodiscard]] std::size_t count_limit(const Rhomboid& rhomboid) const {
    if (layout_.counting() != Counting::free) return layout_.count();
    std::size_t count = lattice_of(rhomboid).points_on(layout_.site(), layout_.count()).size() / 2;
    while (count < layout_.count() && problem_.economic_count(count) != count) ++count;
    return count;
  }

  /// The adaptive local search of section 3.1.2. The surrogate knows yields but not what points
  /// cost, so it may only fill up the count; the true scores choose between counts.
  void climb(Rhomboid& rhomboid, std::size_t steps, Evaluator& evaluator, Random& random) const {
    const std::size_t limit = count_limit(rhomboid);
    const auto yield_of = [&](const Rhomboid& candidate) {
      const Lattice lattice = lattice_of(candidate);
      const Design points = lattice.points_on(layout_.site(), limit + 1);
      return points.size() > 2 * limit ? -HUGE_VAL : surrogate_.yield(lattice, points);
    };
    double yield = yield_of(rhomboid);
    for (std::size_t left = steps; left > 0; --left) {
      const double share = static_cast<double>(left) / static_cast<double>(steps);
      Rhomboid neighbour = rhomboid;
      for (std::size_t i = 0; i < kRhomboidVariables; ++i) {
        if (!random.chance(0.25)) continue;
        const double first_step = i < 2 ? kFirstSideStep * square_side_ : kFirstAngleStep;
        neighbour[i] += (random.chance(0.5) ? share : -share) * first_step;
      }
      if (neighbour == rhomboid) continue;
      repair(neighbour);
      const double neighbour_yield = yield_of(neighbour);
      if (neighbour_yield <= yield) continue;
      rhomboid = std::move(neighbour);
      yield = neighbour_yield;
    }
    constexpr double kStepSeconds = 1e-6;
    constexpr double kPointSeconds = 3e-8;
    evaluator.charge(static_cast<double>(steps) *
                     (kStepSeconds + kPointSeconds * static_cast<double>(limit)));
  }

  /// The rhomboid after its local search, with the true score of its layout.
  Solution improved(Rhomboid rhomboid, std::size_t steps, Evaluator& evaluator, Random& random) {
    repair(rhomboid);
    const Point side = fitted(lattice_of(rhomboid), layout_).first;
    enlarge(rhomboid, std::hypot(side.x, side.y) / rhomboid[0]);
    climb(rhomboid, steps, evaluator, random);
    Solution solution{design_of(lattice_of(rhomboid), random), {}};
    evaluator.evaluate(solution);
    improve(solution);
    solution.design = std::move(rhomboid);
    return solution;
  }

  Settings settings_;
  double spacing_;
  double square_side_;
  PairSurrogate surrogate_;
  Population population_;  ///< Its designs are rhomboids.
  Refinement refinement_;
  std::size_t spent_ = 0;  ///< Evaluations since the population was begun.
};

}  // namespace

AlgorithmEntry three_stage_mde_entry() {
  return algorithm_entry<ThreeStageMde>(
      {.name = "3s-mde",
       .summary = "Memetic differential evolution of a lattice on a surrogate, then small moves",
       .source = "Segura and others, in Wilson et al. 2018, section 3.1",
       .needs = {.layout = true, .partial = true},
       .free_count = true});
}

}  // namespace skerry
