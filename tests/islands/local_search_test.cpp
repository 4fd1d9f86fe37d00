#include <gmock/gmock.h>

#include "islands/inspection.hpp"
#include "parts/simplex.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::Pointwise;

Layout nine_with_own() { return {9, Site({0, 0}, {600, 600}), 50, Counting::partial, {0.5, 0.5}}; }

Solution score(double cost) { return {{}, {cost}, 0}; }

TEST(Simplex, AsksForThePointsThatScipyDoes) {
  const std::map<int, Design> scipy{{3, {-1.7, 1.5}},
                                    {10, {-1.13359375, 1.259765625}},
                                    {40, {-0.140847873688, -0.016208887100}},
                                    {100, {0.933790884728, 0.870835899465}}};
  Simplex simplex;
  simplex.start({-1.2, 1}, Design{0.5, 0.5});
  for (int i = 0; i <= 100; ++i) {
    const Design x = simplex.ask();
    if (scipy.contains(i)) {
      EXPECT_THAT(x, Pointwise(DoubleNear(1e-10), scipy.at(i)));
    }
    simplex.tell(score(100 * std::pow(x[1] - x[0] * x[0], 2) + std::pow(1 - x[0], 2)));
  }
}

TEST(Simplex, ShrinksTowardsItsBestWhenAllElseFails) {
  Simplex simplex;
  simplex.start({0, 0}, Design{4, 4});
  for (const double cost : {1, 2, 3}) simplex.tell(score(cost));
  for (const Design& expected : {Design{4, -4}, Design{1, 2}, Design{2, 0}, Design{0, 2}}) {
    EXPECT_EQ(simplex.ask(), expected);
    simplex.tell({});
  }
  EXPECT_THAT(simplex.best().design, ElementsAre(0, 0));
  EXPECT_TRUE(simplex.has_collapsed(2));
  EXPECT_FALSE(simplex.has_collapsed(1.9));
}

TEST(NelderMead, FollowsAValleyAndLeavesALocalOptimum) {
  for (const char* name : {"nelder-mead", "nelder-mead-mutation"}) {
    EXPECT_LT(typical_best(name, *shifted("rosenbrock", 5), 5000), 1e-12) << name;
    EXPECT_LT(typical_best(name, *shifted("rastrigin", 2), 20'000), 1e-9) << name;
  }
}

TEST(NelderMead, OnlyMutationStaysNearTheBest) {
  const auto problem = shifted("sphere", 2);
  const auto far_designs = [&](const char* name) {
    const std::vector<Design> path = first_designs(name, *problem, 6000, {{"step", 0.01}});
    return std::count_if(path.begin() + 2000, path.end(), [&](const Design& design) {
      return evaluated(*problem, design).costs[0] > 2;
    });
  };
  EXPECT_GT(far_designs("nelder-mead"), 10);
  EXPECT_EQ(far_designs("nelder-mead-mutation"), 0);
}

TEST(NelderMead, RefusesASimplexThatWouldNotFit) {
  const auto problem = shifted("sphere", 20'000);
  for (const char* name : {"nelder-mead", "de-nm", "agwo-nm"}) {
    EXPECT_THAT(input_error_of([&] { make_algorithm(name, {}, *problem); }),
                ::testing::HasSubstr("0000 variables is too large"));
  }
}

/// How far a point goes in each mutant that moves one. No mutant may change two points.
std::vector<double> move_lengths(const char* name, const Keys& keys) {
  Orchard orchard(nine_with_own());
  Search search(name, orchard, 1, keys);
  search.recording = true;
  std::vector<double> lengths;
  for (std::size_t i = 1; i < 2000; ++i) {
    const Design parent = search.run_to(i).emigrants(1).at(0).design;
    const Design& child = search.run_to(i + 1).path.back();
    const std::vector<std::size_t> changed = changes(parent, child);
    const std::size_t point = changed.at(0) / 2;
    EXPECT_EQ(changed.back() / 2, point);
    if (point >= 9) continue;
    lengths.push_back(std::sqrt(squared_distance(point_at(parent, point), point_at(child, point))));
  }
  EXPECT_LT(search.charged, 0) << "edits cost less than evaluations";
  std::sort(lengths.begin(), lengths.end());
  return lengths;
}

TEST(StepRules, MoveOnePointWithinADiscOrByANormalStep) {
  // Steps of 0.06 m, which seldom meet an edge. Half of a disc lies within 0.707 of its radius, and
  // half of a normal step within 1.177 deviations.
  const std::vector<double> uniform = move_lengths("one-plus-one-uniform", {{"step", 1e-4}});
  EXPECT_LE(uniform.back(), 0.06);
  EXPECT_NEAR(uniform[uniform.size() / 2], 0.707 * 0.06, 0.003);
  const std::vector<double> normal = move_lengths("one-plus-one-normal", {{"step", 1e-4}});
  EXPECT_NEAR(normal[normal.size() / 2], 1.177 * 0.06, 0.005);
}

TEST(StepRules, TheLinearStepFallsTowardsEightPercentAndStartsAgain) {
  const auto problem = shifted("sphere", 5);
  Search search("one-plus-one-linear", *problem, 1, {{"generations", 100}});
  EXPECT_DOUBLE_EQ(saved(search.run_to(51), "step").at(0), 0.054);
  EXPECT_NEAR(saved(search.run_to(100), "step").at(0), 0.00892, 1e-12);
  EXPECT_EQ(saved(search.run_to(101), "step").at(0), 0.1);
}

TEST(StepRules, OneSuccessUndoesFourFailures) {
  const auto problem = shifted("sphere", 20);
  Search search("one-plus-one-fifth", *problem, 1);
  double successes = 0;
  for (std::size_t i = 1; i <= 3000; ++i) {
    const Solution before = search.run_to(i).best;
    successes += better(search.run_to(i + 1).best, before) ? 1 : 0;
  }
  const double failures = 3000 - successes;
  EXPECT_NEAR(std::log(saved(search, "step").at(0) / 0.1), (4 * successes - failures) / 105, 1e-9);
  EXPECT_LT(search.best.costs[0], 0.01 * typical_best("one-plus-one-normal", *problem, 3000));
}

TEST(TwoPlusTwo, KeepsTheBestTwoAndLearnsARotatedEllipsoid) {
  const auto problem = shifted("ellipsoid", 10, true);
  Search search("two-plus-two-cma-es", *problem, 1);
  search.recording = true;
  std::vector<Solution> all;
  for (const Design& design : search.run_to(200).path) all.push_back(evaluated(*problem, design));
  EXPECT_EQ(search.emigrants(5).size(), 2);
  EXPECT_EQ(search.emigrants(2).at(1).design, best_of(all, 2).at(1).design);
  // With a condition number of a million, a fixed shape needs millions of evaluations.
  // One run in four first stalls on a bound, so five seeds are too few.
  const double best = median_of(21, [&](std::uint64_t seed) {
    return Search("two-plus-two-cma-es", *problem, seed).run_to(15'000).best.costs[0];
  });
  EXPECT_LT(best, 1e-10);
}

TEST(RandomSearch, FindsTheLeastOfUniformDraws) {
  // The median least of n distances from the middle of a range 2 w is w (1 - 2^(-1/n)).
  const auto problem = function_problem({{"name", "sphere"}, {"dimensions", 1}});
  const double distance = median_of(301, [&](std::uint64_t seed) {
    return std::abs(
        Search("random-search", *problem, seed).run_to(32).emigrants(1).at(0).design[0]);
  });
  EXPECT_NEAR(distance, 5.12 * (1 - std::exp2(-1.0 / 32)), 0.02);
}

/// Keeps what each evaluation was asked for.
class WatchedOrchard : public Orchard {
 public:
  using Orchard::Orchard;

  double approximate(std::span<const double> design, const Approximation& approximation,
                     std::span<double> objectives, std::span<double> gradient) override {
    asked.push_back(approximation);
    return Orchard::approximate(design, approximation, objectives, gradient);
  }

  std::vector<Approximation> asked;
};

TEST(PartialEvaluation, AGenerationSharesASampleAndOnlyFullScoresAreResults) {
  WatchedOrchard orchard(nine_with_own());
  Search search("partial-evaluation", orchard, 1, {{"generations", 4}});
  EXPECT_EQ(search.run_to(4030).emigrants(1).at(0).costs, search.best.costs);
  for (std::size_t i = 10; i < 4030; ++i) {
    const Approximation& asked = orchard.asked[i];
    ASSERT_EQ(asked.sample, i / 10 % 4 == 0 ? 1 : 0.08);
    ASSERT_TRUE(asked.sample == 1 || (asked.draw == orchard.asked[i - 1].draw) == (i % 10 != 0));
  }
  EXPECT_LT(search.best.costs[0], typical_best("random-search", orchard, 4030) - 0.5);
}

TEST(LocalSearches, ResumeThroughRestarts) {
  const auto problem = shifted("rastrigin", 2);
  for (const char* name : {"nelder-mead", "nelder-mead-mutation", "two-plus-two-cma-es",
                           "one-plus-one-fifth", "one-plus-one-linear"}) {
    expect_resume_through_cycles(name, *problem, {});
  }
}

}  // namespace
}  // namespace skerry::testing
