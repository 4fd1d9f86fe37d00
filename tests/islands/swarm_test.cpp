#include <gmock/gmock.h>

#include <set>

#include "general/swarm/chaotic_map.hpp"
#include "islands/inspection.hpp"

namespace skerry::testing {
namespace {

TEST(Pso, WithNoPullAParticleKeepsAFallingShareOfItsVelocity) {
  const auto problem = shifted("sphere", 1);
  const std::vector<Design> path = first_designs("pso", *problem, 16,
                                                 {{"population", 4},
                                                  {"generations", 6},
                                                  {"cognitive", 0.0},
                                                  {"social", 0.0},
                                                  {"speed_limit", 0.001}});
  const auto move = [&](std::size_t to) { return path[4 * to][0] - path[4 * to - 4][0]; };
  EXPECT_NEAR(move(2) / move(1), 0.8, 1e-9);
  EXPECT_NEAR(move(3) / move(2), 0.7, 1e-9);
}

// The limits are the best and worst of 11 runs of pygmo 2.20's pso_gen with the same constants
// (variant 1, global best), whose medians are 19.7 and 51.7.
TEST(Pso, DoesAsPagmosDoes) {
  const Keys keys{{"inertia", 0.6}, {"final_inertia", 0.6}, {"generations", 2000}};
  const auto best_on = [&](const char* name) {
    return typical_best("pso", *function_problem({{"name", name}}), 100'000, keys);
  };
  EXPECT_THAT(best_on("rosenbrock"), ::testing::AllOf(::testing::Gt(0.002), ::testing::Lt(25.6)));
  EXPECT_THAT(best_on("rastrigin"), ::testing::AllOf(::testing::Gt(40.8), ::testing::Lt(96.5)));
}

TEST(Clpso, SolvesShiftedRastriginWherePsoIsTrapped) {
  const auto problem = shifted("rastrigin", 10);
  const Keys keys{{"population", 20}, {"generations", 2000}};
  EXPECT_LT(typical_best("clpso", *problem, 40'000, keys), 1e-3);
  EXPECT_LT(typical_best("hclpso", *problem, 40'000, keys), 1e-3);
  EXPECT_GT(typical_best("pso", *problem, 40'000, keys), 1);
}

TEST(Clpso, LaterParticlesLearnMoreFromOthers) {
  const auto problem = shifted("sphere", 2000);
  Search search("clpso", *problem, 1);
  const auto teachers = saved<std::int64_t>(search.run_to(61), "teachers/values");
  EXPECT_NEAR(std::count(teachers.begin(), teachers.begin() + 2000, 0), 0.95 * 2000, 30);
  EXPECT_NEAR(std::count(teachers.end() - 2000, teachers.end(), 59), 0.5 * 2000, 70);
}

TEST(Hclpso, FifteenExplorersLearnOnlyFromEachOther) {
  const auto problem = shifted("sphere", 30);
  Search search("hclpso", *problem, 1);
  const auto teachers = saved<std::int64_t>(search.run_to(3000), "teachers/values");
  const auto is_explorer = [](std::int64_t particle) { return particle < 15; };
  EXPECT_TRUE(std::all_of(teachers.begin(), teachers.begin() + 15 * 30, is_explorer));
  EXPECT_TRUE(std::any_of(teachers.begin() + 15 * 30, teachers.end(), is_explorer));
}

TEST(Slpso, AllButTheBestMoveUnlessThereAreManyVariables) {
  const auto movers = [](int dimensions) {
    const auto problem = shifted("sphere", dimensions);
    Search search("slpso", *problem, 1, {{"population", 400}});
    return saved<std::int64_t>(search.run_to(401), "movers").size();
  };
  EXPECT_EQ(movers(100), 399);
  // The mean of u^(ln 10 / 2) for u in [0, 1] is 0.465.
  EXPECT_NEAR(movers(1000), 0.465 * 400, 25);
}

TEST(Slpso, OutdoesPsoOnManyVariables) {
  const auto problem = shifted("sphere", 100);
  EXPECT_LT(typical_best("slpso", *problem, 30'000),
            0.01 * typical_best("pso", *problem, 30'000, {{"generations", 600}}));
}

TEST(ChaoticMap, FollowsTheTable) {
  const std::map<std::string, double> after_start{
      {"circle", 0.975683}, {"gauss", 3.0 / 7},   {"logistic", 0.84},      {"piecewise", 0.75},
      {"sine", 0.809017},   {"singer", 0.799643}, {"sinusoidal", 0.911762}};
  Random random(1);
  for (const auto& [name, term] : after_start) {
    EXPECT_NEAR(ChaoticMap(name).next(random), term, 1e-6) << name;
  }
  // The other three start at a point from which they would not go on.
  const std::map<std::string, std::function<double(double)>> rules{
      {"chebyshev", [](double u) { return (2 * u - 1) * (2 * u - 1); }},
      {"iterative", [](double u) { return (1 + std::sin(2.199114858 / (2 * u - 1))) / 2; }},
      {"tent", [](double u) { return u < 0.7 ? u / 0.7 : 10 * (1 - u) / 3; }}};
  for (const auto& [name, rule] : rules) {
    ChaoticMap map(name);
    const double first = map.next(random);
    EXPECT_NEAR(map.next(random), rule(first), 1e-6) << name;
  }
}

TEST(ChaoticMap, NeitherSettlesNorLeavesItsRange) {
  Random random(1);
  for (const std::string& name : ChaoticMap::names()) {
    ChaoticMap map(name);
    std::set<double> terms;
    for (int i = 0; i < 5000; ++i) terms.insert(map.next(random));
    EXPECT_GT(terms.size(), 4500) << name;
    EXPECT_TRUE(*terms.begin() > 0 && *terms.rbegin() < 1) << name;
  }
}

TEST(Agwo, AStalledPackSpreadsOutAgain) {
  const auto problem = shifted("sphere", 2);
  // Nothing beats the best that DE finds, so the pack stalls from the start.
  const Solution optimum = Search("de", *problem, 1).run_to(10'000).best;
  const auto spread = [&](int patience) {
    Search search("agwo", *problem, 1, {{"generations", 100}, {"patience", patience}});
    search.immigrate(optimum);
    search.recording = true;
    double sum = 0;
    for (const Design& wolf : std::span(search.run_to(50 * 92).path).last(50)) {
      sum += std::abs(wolf[0] - optimum.design[0]);
    }
    return sum;
  };
  EXPECT_GT(spread(90), 5 * spread(1000));
}

TEST(Swarms, ResumeThroughNewCycles) {
  const auto problem = shifted("rastrigin", 2);
  for (const char* name : {"pso", "clpso", "hclpso", "agwo"}) {
    expect_resume_through_cycles(name, *problem, {{"population", 7}, {"generations", 150}});
  }
  expect_resume_through_cycles("slpso", *problem, {{"population", 5}});
}

}  // namespace
}  // namespace skerry::testing
