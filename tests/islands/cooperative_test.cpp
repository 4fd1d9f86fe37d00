#include <gmock/gmock.h>

#include <numbers>

#include "general/cooperative/team.hpp"
#include "general/differential/de.hpp"
#include "islands/inspection.hpp"

namespace skerry::testing {
namespace {

using ::testing::ElementsAre;

/// Variables 0 to 7 are positions, and 8 to 15 the points' own.
Layout four_with_own() { return {4, Site({0, 0}, {300, 300}), 50, Counting::partial, {0.5, 0.5}}; }

/// The group of each turn, as told by where a design differs from the best before it. Groups are
/// runs of `size` variables, and no design may differ in two of them.
std::vector<std::size_t> turns_of(Search& search, std::size_t size, std::size_t evaluations) {
  search.recording = true;
  std::vector<std::size_t> turns;
  for (std::size_t i = 1; i < evaluations; ++i) {
    const Design context = search.run_to(i).best.design;
    const std::vector<std::size_t> changed = changes(context, search.run_to(i + 1).path.back());
    if (changed.empty()) continue;
    const std::size_t group = changed.front() / size;
    EXPECT_EQ(changed.back() / size, group) << i;
    if (turns.empty() || turns.back() != group) turns.push_back(group);
  }
  return turns;
}

TEST(Subproblem, KeepsAPointClearWithoutMovingTheOthers) {
  Orchard orchard(Layout(2, Site({0, 0}, {300, 300}), 50));
  const Design context{0, 100, 200, 100};
  const Subproblem part(orchard, context, {0, 1});
  Random random(1);
  Design crowding{180, 100};
  part.repair(crowding, random);
  EXPECT_THAT(crowding, ElementsAre(90, 100));
  Design outside{100, 999};
  part.repair(outside, random);
  EXPECT_THAT(outside, ElementsAre(100, 300));
}

TEST(Team, ScoresItsMembersAnewAndReportsItsImprovement) {
  const auto problem = function_problem({{"name", "sphere"}, {"dimensions", 3}});
  Team team(*problem, {{make_plain_de, 4}});
  team.adopt(evaluated(*problem, {4, 2, 0}));
  Random random(1);
  team.begin({0, {0}, 100}, {{3}, {1}, {4}, {2}}, random);
  team.cut_short();
  Evaluator evaluator(*problem);
  evaluator.set_room(3);
  team.step(evaluator, random);
  EXPECT_FALSE(team.is_busy());
  EXPECT_THAT(team.context().design, ElementsAre(1, 2, 0));
  EXPECT_DOUBLE_EQ(team.improvement(), (20.0 - 5) / 20);
  EXPECT_THAT(team.take_members(), ElementsAre(Design{1}, Design{2}, Design{3}, Design{4}));
}

TEST(Contributions, HalveWithEachBarrenTurn) {
  Contributions contributions(3);
  EXPECT_EQ(contributions.greatest(1), 2);
  contributions.note(0, 0.8);
  contributions.note(1, 0.3);
  contributions.note(0, 0);
  EXPECT_EQ(contributions.greatest(0), 0);  // 0.2 against 0.15.
  contributions.note(0, 0);
  EXPECT_EQ(contributions.greatest(0), 1);
}

TEST(Alternation, TakesPositionsAndOwnVariablesInTurn) {
  Orchard orchard(four_with_own());
  const double polished = typical_best("polish", orchard, 500);
  for (const char* name : {"cma-es-nm", "de-nm", "one-plus-one-nm", "dual-de", "agwo-nm"}) {
    Search search(name, orchard, 1, {{"evaluations", 50}});
    std::vector<std::size_t> turns = turns_of(search, 8, 500);
    turns.resize(4);
    EXPECT_THAT(turns, ElementsAre(0, 1, 0, 1)) << name;
    EXPECT_LT(typical_best(name, orchard, 10'000), 0.99 * polished) << name;
  }
}

TEST(SadeNm, ConvergesFasterThanSadeAndEscapesOptimaThatHoldASimplex) {
  const auto valley = shifted("rosenbrock", 5, true);
  EXPECT_LT(typical_best("sade-nm", *valley, 5000), 0.1 * typical_best("sade", *valley, 5000));
  const auto rugged = shifted("rastrigin", 6);
  EXPECT_LT(typical_best("sade-nm", *rugged, 15'000),
            0.1 * typical_best("nelder-mead", *rugged, 15'000));
  expect_resume_through_cycles("sade-nm", *shifted("sphere", 2), {{"population", 5}});
}

TEST(Coevolution, VisitsEachPositionAndThenItsOwnVariablesByEdits) {
  Orchard orchard(four_with_own());
  for (const char* name : {"cc-slpso", "cc-sansde"}) {
    Search search(name, orchard, 1, {{"population", 10}, {"generations", 2}});
    std::vector<std::size_t> turns = turns_of(search, 2, 400);
    turns.resize(9);
    EXPECT_THAT(turns, ElementsAre(0, 4, 1, 5, 2, 6, 3, 7, 0)) << name;
    EXPECT_LT(search.charged, -0.8 * 400 * orchard.prices().evaluation);
  }
}

TEST(Coevolution, OutdoesItsOptimiserAloneOnManySeparableVariables) {
  const auto problem = shifted("rastrigin", 50);
  const Keys keys{{"population", 20}, {"group_size", 2}};
  EXPECT_LT(typical_best("cc-sansde", *problem, 40'000, keys),
            0.1 * typical_best("sansde", *problem, 40'000));
}

TEST(Ccos, SurveysEveryPairingAndThenFavoursTheGroupThatGainedMost) {
  // The weights of the five groups rise over six decades.
  const auto problem = shifted("ellipsoid", 20);
  Search search("ccos", *problem, 1, {{"population", 10}, {"generations", 2}, {"group_size", 4}});
  // The survey takes 326 evaluations, and the last group gets all the rest.
  EXPECT_THAT(turns_of(search, 4, 700), ElementsAre(0, 1, 2, 3, 4, 0, 1, 2, 3, 4));
}

TEST(Cooperation, StartsAgainWhenTurnsGainNothing) {
  const auto problem = shifted("sphere", 2);
  const Keys keys{{"evaluations", 20}};
  Search search("cma-es-nm", *problem, 1, keys);
  bool left_its_best = false;
  for (std::size_t evaluations = 100; evaluations < 6000 && !left_its_best; evaluations += 20) {
    search.run_to(evaluations);
    const std::vector<double> context = saved(search, "team/context/current/costs");
    left_its_best = context.empty() || context[0] > search.best.costs[0];
  }
  EXPECT_TRUE(left_its_best);
  EXPECT_LT(search.emigrants(1).at(0).costs[0], 1e-12);
  expect_resume_through_cycles("cma-es-nm", *problem, keys);
  expect_resume_through_cycles("ccos", *problem,
                               {{"population", 4}, {"generations", 3}, {"group_size", 1}});
}

TEST(Hcca, StartsInTheCornerAndSamplesTheFreeDirections) {
  Orchard orchard(Layout(4, Site({0, 0}, {900, 900}), 50, Counting::partial));
  const std::vector<Design> path = first_designs("hcca", orchard, 5);
  EXPECT_THAT(path[0], ElementsAre(900, 0));
  std::vector<double> degrees;
  for (const Design& design : std::span(path).subspan(1)) {
    const Point offset{design.at(2) - 900, design.at(3)};
    EXPECT_NEAR(std::hypot(offset.x, offset.y), 85, 35);
    degrees.push_back(std::round(std::atan2(offset.y, offset.x) * 180 / std::numbers::pi));
  }
  const Design* best = std::min_element(&path[1], &path[4], [&](const Design& a, const Design& b) {
    return better(evaluated(orchard, a), evaluated(orchard, b));
  });
  const double aim = degrees[best - &path[1]];
  EXPECT_THAT(degrees, ElementsAre(90, 135, 180, ::testing::AnyOf(aim - 15, aim + 15)));
}

TEST(Hcca, BacktracksOnTheWeakestPointOfAMigrant) {
  Orchard orchard(Layout(4, Site({0, 0}, {300, 300}), 50, Counting::partial));
  // It claims to be unbeatable. Point 2 stands furthest west, and between the others.
  Solution migrant = evaluated(orchard, {200, 90, 200, 210, 150, 150, 290, 150});
  migrant.costs[0] = -9;
  Search search("hcca", orchard, 1);
  search.recording = true;
  search.immigrate(migrant);
  std::size_t refinements = 0;
  for (const Design& design : search.run_to(400).path) {
    if (design.size() < 8) continue;
    const std::vector<std::size_t> changed = changes(migrant.design, design);
    if (changed.empty() || changed.size() > 2) continue;
    EXPECT_EQ(changed[0] / 2, 2);
    ++refinements;
  }
  EXPECT_GT(refinements, 10);
}

TEST(Hcca, TunesEveryPointAndFillsACrowdedSite) {
  Orchard orchard(four_with_own());
  const Keys keys{{"population", 10}};
  const Design tuned = Search("hcca", orchard, 1, keys).run_to(1200).emigrants(1).at(0).design;
  EXPECT_THAT(Design(tuned.begin() + 8, tuned.end()),
              ::testing::Each(::testing::DoubleNear(0.7, 0.01)));
  expect_resume_through_cycles("hcca", orchard, keys);
  Orchard crowded(Layout(16, Site({0, 0}, {160, 160}), 50, Counting::partial));
  EXPECT_TRUE(Search("hcca", crowded, 1).run_to(600).best.feasible());
}

}  // namespace
}  // namespace skerry::testing
