// Search quality against figures measured with pagmo 2.18 and pycma 4.4. Each test prints the
// medians that docs/algorithms.md quotes.

#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>
#include <numbers>
#include <numeric>

#include "islands/harness.hpp"

namespace skerry::testing {
namespace {

constexpr std::size_t kSeeds = 11;

double shown(const std::string& label, double value) {
  std::printf("%-44s %.6g\n", label.c_str(), value);
  return value;
}

/// A formula on a cube, optionally with a fixed start.
class Formula : public Problem {
 public:
  using Function = std::function<double(std::span<const double>)>;

  Formula(std::size_t n, double half_width, Function function, Design start = {})
      : Problem(std::vector<Variable>(n, {"x", -half_width, half_width}), {{"f"}}),
        function_(std::move(function)),
        start_(std::move(start)) {}

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    objectives[0] = function_(design);
    return 0;
  }

  [[nodiscard]] Design random_design(Random& random) const override {
    return start_.empty() ? Problem::random_design(random) : start_;
  }

 private:
  Function function_;
  Design start_;
};

Formula shifted_rastrigin() {
  std::vector<double> optimum(30);
  for (std::size_t i = 0; i < 30; ++i) optimum[i] = 2 * std::sin(static_cast<double>(i + 1));
  return {30, 5.12, [optimum](std::span<const double> x) {
            double sum = 0;
            for (std::size_t i = 0; i < x.size(); ++i) {
              const double z = x[i] - optimum[i];
              sum += 10 + z * z - 10 * std::cos(2 * std::numbers::pi * z);
            }
            return sum;
          }};
}

double median_best(const std::string& name, Problem& problem, const Keys& keys, std::size_t budget,
                   std::size_t seeds = kSeeds) {
  return median_of(seeds, [&](std::uint64_t seed) {
    return Search(name, problem, seed, keys).run_to(budget).best.costs[0];
  });
}

/// Unless a test says otherwise, a limit is the worst of pagmo's 11 runs.
void expect_thirty_variables(const std::string& name, const Keys& keys, double on_rosenbrock,
                             double on_rastrigin, double on_shifted) {
  const auto rosenbrock = function_problem({{"name", "rosenbrock"}});
  const auto rastrigin = function_problem({{"name", "rastrigin"}});
  Formula shifted = shifted_rastrigin();
  EXPECT_LE(shown("rosenbrock", median_best(name, *rosenbrock, keys, 100'000)), on_rosenbrock);
  EXPECT_LE(shown("rastrigin", median_best(name, *rastrigin, keys, 100'000)), on_rastrigin);
  EXPECT_LE(shown("shifted rastrigin", median_best(name, shifted, keys, 100'000)), on_shifted);
}

TEST(ThirtyVariables, DeRandExp) {
  expect_thirty_variables("de", {{"adaptive", false}, {"weight", 0.8}}, 15.3, 16.5, 13.1);
}

TEST(ThirtyVariables, DeRandBin) {
  expect_thirty_variables("de", {{"adaptive", false}, {"crossover", "bin"}}, 28.4, 149, 168);
}

TEST(ThirtyVariables, JdeIsTheDefaultDe) { expect_thirty_variables("de", {}, 23.0, 1e-12, 1e-12); }

TEST(ThirtyVariables, Gwo) {
  expect_thirty_variables("gwo", {{"population", 50}, {"generations", 2000}}, 27.9, 1e-12, 78.8);
}

// Here the limits are pagmo's medians, which restarts should beat.
TEST(ThirtyVariables, CmaEs) { expect_thirty_variables("cma-es", {}, 8e-15, 50.7, 48.8); }

TEST(ThirtyVariables, CmaEsWithAHundredSamples) {
  expect_thirty_variables("cma-es", {{"population", 100}}, 0.052, 10.9, 14.9);
}

TEST(De, BestBaseClosesInFasterThanRandomBase) {
  const auto sphere = function_problem({{"name", "sphere"}, {"shift", true}});
  EXPECT_LT(median_best("de", *sphere, {{"base", "best"}}, 20'000),
            0.01 * median_best("de", *sphere, {}, 20'000));
}

TEST(OneObjective, GeneticAlgorithmsFindTheBasinOfRastrigin) {
  Formula shifted = shifted_rastrigin();
  for (const char* name : {"nsga-ii", "ibea"}) {
    EXPECT_LT(shown(name, median_best(name, shifted, {}, 100'000, 5)), 0.5);
  }
}

/// Evaluations to reach 1e-10 in 10 variables, from all ones (zeros for Rosenbrock) with a step of
/// 0.5, far from any bound. Also counts the runs that get there.
double evaluations_needed(const char* name, bool rotate, bool active, int& successes) {
  constexpr std::size_t kBudget = 12'000;
  successes = 0;
  const double needed = median_of(kSeeds, [&](std::uint64_t seed) {
    const auto inner = function_problem({{"name", name},
                                         {"dimensions", 10},
                                         {"rotate", rotate},
                                         {"instance", static_cast<std::int64_t>(seed)}});
    const auto function = [&](std::span<const double> x) {
      double value = 0;
      inner->evaluate(x, {&value, 1});
      return value;
    };
    Formula problem(10, 50, function, Design(10, name == std::string("rosenbrock") ? 0 : 1));
    Search search("cma-es", problem, seed,
                  {{"step", 0.005}, {"active", active}, {"restarts", false}});
    if (search.run_to(kBudget, 1, 1e-10).evaluations < kBudget) ++successes;
    return static_cast<double>(search.evaluations);
  });
  return shown(std::string(rotate ? "rotated " : "") + name, needed);
}

void expect_ten_variables(bool active, double sphere, double ellipsoid, double rosenbrock) {
  int successes = 0;
  EXPECT_NEAR(evaluations_needed("sphere", false, active, successes), sphere, 0.2 * sphere);
  const double aligned = evaluations_needed("ellipsoid", false, active, successes);
  EXPECT_NEAR(aligned, ellipsoid, 0.2 * ellipsoid);
  EXPECT_NEAR(evaluations_needed("ellipsoid", true, active, successes), aligned, 0.1 * aligned);
  EXPECT_NEAR(evaluations_needed("rosenbrock", false, active, successes), rosenbrock,
              0.2 * rosenbrock);
  EXPECT_GE(shown("rosenbrock successes", successes), 8);
}

TEST(CmaEs, ActiveMatchesPycma) { expect_ten_variables(true, 1626, 4243, 5354); }

TEST(CmaEs, PlainMatchesPycma) { expect_ten_variables(false, 1633, 5804, 6261); }

TEST(CmaEs, RestartsBeatASingleRunOnRastrigin) {
  const auto problem = function_problem(
      {{"name", "rastrigin"}, {"dimensions", 10}, {"shift", true}, {"rotate", true}});
  EXPECT_LT(
      shown("restarts", median_best("cma-es", *problem, {}, 60'000, 5)),
      0.25 * shown("one run", median_best("cma-es", *problem, {{"restarts", false}}, 60'000, 5)));
}

TEST(CmaEs, IsSeparableAtTwoThousandVariables) {
  const auto problem =
      function_problem({{"name", "sphere"}, {"dimensions", 2000}, {"shift", true}});
  Search search("cma-es", *problem, 1);
  // Thirty evaluations a variable give a factor of about 100 in 10 variables too.
  const double first = search.run_to(100).best.costs[0];
  EXPECT_LT(shown("gain", search.run_to(60'000).best.costs[0] / first), 0.05);
  const State state = Archive::save(*search.algorithm);
  for (const auto& [name, field] : state) {
    EXPECT_LT(std::visit([](const auto& values) { return values.size(); }, field), 100'000) << name;
  }
}

TEST(CmaEs, ConvergesOnAnOptimumAtTheBounds) {
  Formula problem(10, 1, [](std::span<const double> x) {
    return std::inner_product(x.begin() + 5, x.end(), x.begin() + 5,
                              std::accumulate(x.begin(), x.begin() + 5, 5.0));
  });
  EXPECT_LT(median_best("cma-es", problem, {}, 3000), 1e-10);
}

TEST(CmaEs, LeavesItsOwnBasinForAFarBetterMigrant) {
  const auto problem = function_problem({{"name", "rastrigin"}, {"dimensions", 10}});
  const double reached = median_of(kSeeds, [&](std::uint64_t seed) {
    Search search("cma-es", *problem, seed, {{"restarts", false}});
    EXPECT_GT(search.run_to(3000).best.costs[0], 0.9);
    search.immigrate(evaluated(*problem, Design(10, 0.02)));
    return search.run_to(4500).best.costs[0];
  });
  EXPECT_LT(reached, 1e-8);
}

/// The area that the population dominates below (1.1, 1.1), after 250 generations.
double median_hypervolume(const std::string& name, const char* function, const Keys& keys = {}) {
  const auto problem = function_problem({{"name", function}});
  const double volume = median_of(kSeeds, [&](std::uint64_t seed) {
    std::vector<Solution> front = Search(name, *problem, seed, keys).run_to(25'100).emigrants(100);
    std::sort(front.begin(), front.end(), better);
    double area = 0;
    double ceiling = 1.1;
    for (const Solution& member : front) {
      area += (1.1 - member.costs[0]) * std::max(0.0, ceiling - member.costs[1]);
      ceiling = std::min(ceiling, member.costs[1]);
    }
    return area;
  });
  return shown(function, volume);
}

TEST(Fronts, NsgaIIMatchesPagmo) {
  EXPECT_GE(median_hypervolume("nsga-ii", "zdt1"), 0.86892);
  EXPECT_GE(median_hypervolume("nsga-ii", "zdt2"), 0.53556);
  EXPECT_GE(median_hypervolume("nsga-ii", "zdt3"), 1.32729);
  const Keys pagmo_defaults{{"crossover_rate", 0.95},
                            {"crossover_index", 10},
                            {"mutation_rate", 0.01},
                            {"mutation_index", 50}};
  EXPECT_GE(median_hypervolume("nsga-ii", "zdt1", pagmo_defaults), 0.86787);
}

TEST(Fronts, IbeaComesCloseToTheWholeZdtFronts) {
  EXPECT_GE(median_hypervolume("ibea", "zdt1"), 0.99 * (1.21 - 1.0 / 3));
  EXPECT_GE(median_hypervolume("ibea", "zdt2"), 0.985 * (1.21 - 2.0 / 3));
  EXPECT_GE(median_hypervolume("ibea", "zdt3"), 1.32);
  EXPECT_GE(median_hypervolume("ibea", "zdt1", {{"kappa", 0.002}}), 0.99 * (1.21 - 1.0 / 3));
}

TEST(Fronts, BothReachAndSpanTheSphereOfDtlz2) {
  const auto problem = function_problem({{"name", "dtlz2"}});
  for (const auto& [name, limit] : {std::pair{"ibea", 1e-3}, std::pair{"nsga-ii", 0.02}}) {
    const double distance = median_of(5, [&, algorithm = name](std::uint64_t seed) {
      const auto front = Search(algorithm, *problem, seed).run_to(25'100).emigrants(100);
      double total = 0;
      std::vector<double> extent(3, 0);
      for (const Solution& member : front) {
        total += std::hypot(member.costs[0], member.costs[1], member.costs[2]) - 1;
        for (std::size_t i = 0; i < 3; ++i) extent[i] = std::max(extent[i], member.costs[i]);
      }
      EXPECT_GT(*std::min_element(extent.begin(), extent.end()), 0.95);
      return total / static_cast<double>(front.size());
    });
    EXPECT_LT(shown(name, distance), limit);
  }
}

}  // namespace
}  // namespace skerry::testing
