#include <gmock/gmock.h>

#include <set>

#include "general/multi_objective/hyper_heuristic_rules.hpp"
#include "general/multi_objective/layout_variation.hpp"
#include "general/multi_objective/nsga_ii.hpp"
#include "general/multi_objective/spea2.hpp"
#include "islands/inspection.hpp"
#include "layout/pareto/niches.hpp"
#include "layout/pareto/patch.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;
using Points = std::vector<Costs>;

/// Feasible, with their costs for designs.
std::vector<Solution> solutions_at(const Points& points) {
  std::vector<Solution> solutions;
  for (const Costs& point : points) solutions.push_back({point, point, 0});
  return solutions;
}

Points survivors(Ranking& ranking, const Points& points, std::size_t count) {
  std::vector<Solution> newcomers = solutions_at(points);
  std::vector<Solution> population;
  ranking.select(newcomers, population, count);
  return feasible_costs(population);
}

TEST(Indicators, HypervolumeMatchesHandWorkedCases) {
  EXPECT_EQ(hypervolume({}, {1, 1}), 0);
  EXPECT_EQ(hypervolume(Points{{3}, {1}}, {4}), 3);
  // Steps of 1, 2 and 3. The rest repeat, are dominated, or lie beyond the reference.
  EXPECT_EQ(hypervolume(Points{{1, 3}, {2, 2}, {3, 1}, {2, 2}, {3, 3}, {0, 5}}, {4, 4}), 6);
  // Three boxes of 4, each pair sharing 2 and all three 1.
  EXPECT_EQ(hypervolume(Points{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {2, 2, 2}), 12 - 6 + 1);
  // Boxes of 8 and 2 that share 1.
  EXPECT_EQ(hypervolume(Points{{1, 0, 0, 0}, {0, 1, 1, 1}}, {2, 2, 2, 2}), 9);
}

TEST(Indicators, HypervolumeCountsTheDominatedCellsOfAGrid) {
  constexpr std::size_t kSide = 5;
  Random random(1);
  for (std::size_t trial = 0; trial < 100; ++trial) {
    const std::size_t objectives = 1 + trial % 5;
    Points points(1 + random.index(20), Costs(objectives));
    for (Costs& point : points) {
      for (double& cost : point) cost = static_cast<double>(random.index(kSide + 1));
    }
    double covered = 0;
    for (std::size_t cell = 0; static_cast<double>(cell) < std::pow(kSide, objectives); ++cell) {
      Costs corner;
      for (std::size_t rest = cell; corner.size() < objectives; rest /= kSide) {
        corner.push_back(static_cast<double>(rest % kSide));
      }
      const auto covers = [&](const Costs& point) {
        return std::equal(point.begin(), point.end(), corner.begin(), std::less_equal<>());
      };
      covered += std::any_of(points.begin(), points.end(), covers) ? 1 : 0;
    }
    ASSERT_EQ(hypervolume(points, Costs(objectives, kSide)), covered) << trial;
  }
}

TEST(Indicators, RniUdAndAeMatchHandWorkedCases) {
  const Points points{{0, 10}, {1, 9}, {5, 5}, {10, 0}, {6, 6}};
  EXPECT_EQ(non_dominated_ratio(points), 0.8);
  EXPECT_EQ(non_dominated_ratio(Points{{1, 1}, {1, 1}}), 1);
  EXPECT_EQ(uniform_distribution(points, 1), 1);
  // The niche counts are 1, 1, 0 and 0; the dominated point is nobody's neighbour.
  EXPECT_DOUBLE_EQ(uniform_distribution(points, 2), 1 / (1 + std::sqrt(1.0 / 3)));
  EXPECT_EQ(algorithm_effort(1000, 4), 250);
}

TEST(Indicators, SetsAreScaledTogether) {
  std::vector<Points> sets{{{2, 7}}, {{4, 7}, {10, 7}}};
  scale_together(sets);
  EXPECT_EQ(sets, (std::vector<Points>{{{0, 0}}, {{0.25, 0}, {1, 0}}}));
}

TEST(Spea2, RanksTheDominatedByTheStrengthOfTheirDominators) {
  // (0, 5) has strength 1 and (5, 0) has 3. So (1, 9) has raw fitness 1, and the others 3.
  const Points kept =
      survivors(*spea2_ranking(), {{6, 4}, {7, 3}, {9, 1}, {1, 9}, {0, 5}, {5, 0}}, 3);
  EXPECT_THAT(kept, UnorderedElementsAre(Costs{0, 5}, Costs{5, 0}, Costs{1, 9}));
  EXPECT_EQ(kept.back(), (Costs{1, 9}));
}

TEST(Spea2, TruncatesByTheNearestNeighbourAndThenTheNext) {
  // Of the pair at 3 and 4, 3 is nearer to a third. Then of 8 and 10, 8 is.
  const Points line{{0, 10}, {3, 7}, {4, 6}, {8, 2}, {10, 0}};
  EXPECT_THAT(survivors(*spea2_ranking(), line, 4),
              UnorderedElementsAre(line[0], line[2], line[3], line[4]));
  EXPECT_THAT(survivors(*spea2_ranking(), line, 3),
              UnorderedElementsAre(line[0], line[2], line[4]));
}

TEST(Spea2, CoversTheFrontOfZdt1) {
  const auto problem = function_problem({{"name", "zdt1"}, {"dimensions", 10}});
  const double volume = median_of(3, [&](std::uint64_t seed) {
    Search search("spea2", *problem, seed, {{"population", 50}});
    return hypervolume(feasible_costs(search.run_to(8000).emigrants(50)), {1, 1});
  });
  EXPECT_GT(volume, 0.64);  // The whole front has 2/3.
}

TEST(LayoutOperators, ABlockBringsItsPointsAndTheirOwnVariables) {
  const Block west{{0, 0}, {200, 600}};
  const Design donor{190, 100, 500, 500, 100, 300, 1, 2, 3};
  // One point is in the block, one is too near a newcomer, and one stays.
  Design child{50, 50, 220, 100, 400, 400, 4, 5, 6};
  Random random(1);
  implant_block({3, Site({0, 0}, {600, 600}), 50, Counting::whole, {0}}, west, donor, child,
                random);
  EXPECT_THAT(child, ElementsAre(190, 100, 100, 300, 400, 400, 1, 3, 6));
}

TEST(LayoutOperators, ABlockChangesOnlyAFreeCount) {
  const Block west{{0, 0}, {200, 600}};
  const Design in_west{100, 100, 100, 300};
  const Design in_east{400, 100, 400, 300};
  Random random(1);
  const auto crossed = [&](const Layout& layout, const Design& donor, Design child) {
    implant_block(layout, west, donor, child, random);
    EXPECT_EQ(layout.violation(child), 0);
    return child;
  };
  EXPECT_THAT(crossed(square(2), in_west, in_east), UnorderedElementsAre(100, 100, 100, 300));
  EXPECT_EQ(crossed(square(2), in_east, in_west).size(), 4);
  EXPECT_EQ(crossed(square(9, 600, Counting::free), in_west, in_east).size(), 8);
  EXPECT_EQ(crossed(square(9, 600, Counting::free), in_east, in_west).size(), 2);
}

TEST(LayoutOperators, WithoutCrossoverAChildIsAParentWithOnePointMoved) {
  Orchard orchard(square(9), 3);
  for (const char* name : {"nsga-ii", "spea2", "ibea"}) {
    const std::vector<Design> path = first_designs(
        name, orchard, 20, {{"operators", "layout"}, {"population", 10}, {"crossover_rate", 0.0}});
    for (auto child = path.begin() + 10; child != path.end(); ++child) {
      EXPECT_TRUE(std::any_of(path.begin(), path.begin() + 10, [&](const Design& parent) {
        const std::vector<std::size_t> changed = changes(parent, *child);
        return !changed.empty() && changed.front() / 2 == changed.back() / 2;
      })) << name;
    }
  }
}

TEST(LayoutOperators, AreRefusedWhereTheyDoNotFit) {
  const auto error = [](const char* name, const Keys& keys, const Problem& problem) {
    return input_error_of([&] { make_algorithm(name, keys, problem); });
  };
  const auto zdt1 = function_problem({{"name", "zdt1"}});
  EXPECT_THAT(error("spea2", {{"operators", "layout"}}, *zdt1), HasSubstr("need points on a site"));
  EXPECT_THAT(error("ibea", {{"operators", "variables"}}, Orchard(square(9, 600, Counting::free))),
              HasSubstr("only the layout operators can change a free count"));
  EXPECT_THAT(error("hh-fs-ba", {{"population", 5000}}, *zdt1), HasSubstr("from 4 to 1000"));
  EXPECT_THAT(error("pareto-moves", {}, *zdt1), HasSubstr("needs points on a site"));
}

TEST(HyperHeuristics, TheTwoStageRankingGivesThePapersExample) {
  // Section 4.2.3. It leaves AE out; here the first two share it.
  const std::vector<Indicators> three{{2, 1, 0.9, 5}, {1, 1, 0.9, 5}, {2, 0.5, 0.4, 4}};
  EXPECT_THAT(intensification(three), ElementsAre(6, 5, 2));
}

TEST(HyperHeuristics, TheDelugeRisesWithEachAcceptanceAndDrainsWhenStuck) {
  // Scaled, the ends cover 0.21, and the middle adds a square of 0.25.
  EXPECT_NEAR(coverage_gain({{1, 10}}, {{0, 20}, {2, 0}}), 0.25 / 0.46, 1e-12);
  EXPECT_EQ(coverage_gain({{2, 20}}, {{0, 20}, {2, 0}}), 0);
  Deluge deluge(0.1);
  EXPECT_FALSE(deluge.accepts(0));
  EXPECT_TRUE(deluge.accepts(0.05));
  EXPECT_TRUE(deluge.accepts(0.15));
  for (std::size_t i = 0; i < Deluge::kPatience; ++i) EXPECT_FALSE(deluge.accepts(0.15));
  EXPECT_TRUE(deluge.accepts(0.15));
}

TEST(HyperHeuristics, BestAcceptanceDropsRepeatsThenTheDominatedThenTheCrowded) {
  const auto offered = solutions_at({{0, 10}, {4, 6}, {9, 9}});
  const auto accepted = solutions_at({{0, 10}, {3, 7}, {10, 0}});
  EXPECT_EQ(best_of_both(offered, accepted, 6, *nsga_ii_ranking()).size(), 5);
  EXPECT_THAT(feasible_costs(best_of_both(offered, accepted, 3, *nsga_ii_ranking())),
              UnorderedElementsAre(Costs{0, 10}, Costs{4, 6}, Costs{10, 0}));
}

Keys short_runs(Keys more = {}) {
  more.insert({{"population", 10}, {"generations", 2}, {"trial_generations", 2}});
  return more;
}

/// The heuristic of each of the first runs: 0 for SPEA2, 1 for NSGA-II and 2 for IBEA.
std::vector<std::int64_t> choices_of(const char* name, std::size_t runs, const Keys& keys = {}) {
  Orchard orchard(square(9), 3);
  Search search(name, orchard, 1, short_runs(keys));
  std::vector<std::int64_t> choices;
  for (std::size_t run = 0; run < runs; ++run) {
    choices.push_back(saved<std::int64_t>(search.run_to(10 + 20 * run), "heuristic").at(0));
  }
  return choices;
}

TEST(HyperHeuristics, EachSelectionFollowsItsRule) {
  const auto in_turn = ElementsAre(0, 1, 2, 0, 1, 2, 0, 1, 2);
  EXPECT_THAT(choices_of("hh-fs-am", 9), in_turn);
  const std::vector<std::int64_t> drawn = choices_of("hh-rc-am", 30);
  EXPECT_EQ(std::set(drawn.begin(), drawn.end()).size(), 3);
  EXPECT_NE(std::adjacent_find(drawn.begin(), drawn.end()), drawn.end());
  // With no weight on the ranks, the one that has waited longest is next.
  EXPECT_THAT(choices_of("hh-cf-am", 9, {{"alpha", 0.0}}), in_turn);
  const std::vector<std::int64_t> learnt = choices_of("hh-cf-am", 30);
  EXPECT_THAT(std::vector(learnt.begin(), learnt.begin() + 3), ElementsAre(0, 1, 2));
  EXPECT_NE(std::adjacent_find(learnt.begin(), learnt.end()), learnt.end());
}

TEST(HyperHeuristics, ThePapersTenDecisionsTryEveryHeuristicAndFavourSome) {
  Orchard orchard(square(9), 3);
  const auto decisions = [&](std::uint64_t seed) {
    Search search("hh-cf-am", orchard, seed);
    std::vector<int> counts(3);
    // The trials take 3,050 evaluations, and each later run 2,000.
    for (std::size_t total = 4000; total <= 20'000; total += 2000) {
      ++counts[saved<std::int64_t>(search.run_to(total), "heuristic").at(0)];
    }
    return counts;
  };
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const std::vector<int> counts = decisions(seed);
    EXPECT_THAT(counts, Each(::testing::Ge(1))) << seed;
    EXPECT_NE(counts, std::vector(3, 3)) << seed;
  }
}

TEST(HyperHeuristics, TheDelugeRefusesFewOfThePapersTenDecisions) {
  Orchard orchard(square(20, 900), 3);
  const auto refused = [&](const Keys& keys) {
    return median_of(3, [&](std::uint64_t seed) {
      Search search("hh-rc-gda", orchard, seed, keys);
      double count = 0;
      for (std::size_t total = 2100; total <= 20'100; total += 2000) {
        count += saved<std::int64_t>(search.run_to(total), "deluge/refusals").at(0) > 0 ? 1 : 0;
      }
      return count;
    });
  };
  EXPECT_LE(refused({}), 1);
  EXPECT_GE(refused({{"rise", 0.01}}), 3);
}

TEST(HyperHeuristics, ARefusedRunIsUndoneButItsMigrantsStay) {
  Orchard orchard(square(9), 3);
  const Solution migrant = Search("polish", orchard, 2).run_to(400).emigrants(1).at(0);
  const auto designs = [](Search& search) {
    std::set<Design> all;
    for (const Solution& member : search.emigrants(10)) all.insert(member.design);
    return all;
  };
  // No gain can pass the level once it has risen to 1.
  Search search("hh-fs-gda", orchard, 1, short_runs({{"rise", 1.0}}));
  const std::set<Design> accepted = designs(search.run_to(30));
  EXPECT_NE(designs(search.run_to(40)), accepted);
  EXPECT_EQ(designs(search.run_to(50)), accepted);
  EXPECT_TRUE(search.run_to(60).immigrate(migrant));
  EXPECT_TRUE(designs(search.run_to(70)).contains(migrant.design));
}

TEST(HyperHeuristics, ResumeExactlyThroughManyDecisions) {
  Orchard orchard(square(12, 600, Counting::free), 3);
  for (const char* name : {"hh-rc-am", "hh-fs-ba", "hh-cf-gda"}) {
    expect_resume_through_cycles(name, orchard, short_runs());
  }
}

TEST(ParetoMoves, NichesKeepTheEndsAndAHollowOfTheFront) {
  Niches niches(30);
  Random random(1);
  // The middle lies above the line between the ends, where no weighted sum finds it.
  const Points front{{0, 1000}, {1, 0}, {0.55, 550}};
  for (const Solution& solution : solutions_at(front)) {
    EXPECT_TRUE(niches.offer(solution, random));
    niches.rescale();
  }
  const Points held = feasible_costs(niches.holders());
  EXPECT_EQ(std::set(held.begin(), held.end()), std::set(front.begin(), front.end()));
  EXPECT_FALSE(niches.offer({{}, {0.6, 600}, 0}, random));
  EXPECT_FALSE(niches.offer({{}, {0, 0}, 1}, random));
}

TEST(ParetoMoves, PatchesKeepTheRulesAndRangeFromClustersToTheWholeSite) {
  const Layout layout = square(16);
  const Orchard orchard(layout);
  Random random(1);
  std::vector<double> areas;
  for (int i = 0; i < 500; ++i) {
    Design design(32);
    lay_patch(random_patch(random), orchard, design, random);
    ASSERT_EQ(layout.violation(design), 0);
    areas.push_back(layout.hull_area(design));
  }
  EXPECT_LT(*std::min_element(areas.begin(), areas.end()), 200 * 200);
  EXPECT_GT(*std::max_element(areas.begin(), areas.end()), 500 * 500);
}

TEST(ParetoMoves, BeatsTheGeneticAlgorithmsOnThreeObjectives) {
  Orchard orchard(square(16), 3);
  const auto volume = [&](const char* name, const Keys& keys) {
    return median_of(3, [&](std::uint64_t seed) {
      Search search(name, orchard, seed, keys);
      search.recording = true;
      Points tried;
      for (const Design& design : search.run_to(4000).path) {
        tried.push_back(evaluated(orchard, design).costs);
      }
      return hypervolume(tried, {0, 2500, 360'000});
    });
  };
  const double ours = volume("pareto-moves", {});
  for (const char* name : {"nsga-ii", "spea2", "ibea"}) {
    EXPECT_GT(ours, volume(name, {{"operators", "layout"}, {"population", 50}})) << name;
  }
}

TEST(ParetoMoves, SpreadsAFreeCountAlongTheFront) {
  Orchard orchard(square(40, 600, Counting::free), 2);
  std::set<std::size_t> counts;
  for (const Solution& elite : Search("pareto-moves", orchard, 1).run_to(4000).emigrants(12)) {
    counts.insert(elite.design.size() / 2);
  }
  EXPECT_GE(counts.size(), 4);
}

TEST(ParetoMoves, GoesOnWhereNoPointCanMove) {
  Orchard packed(Layout(9, Site({0, 0}, {100, 100}), 50), 3);
  Search search("pareto-moves", packed, 1, {{"patches", 10}});
  EXPECT_THAT(search.run_to(200).emigrants(3),
              Each(::testing::Property(&Solution::feasible, true)));
  EXPECT_TRUE(search.best.feasible());
}

TEST(ParetoMoves, ResumesExactlyThroughLongWalksAndRestarts) {
  for (const Counting counting : {Counting::partial, Counting::free}) {
    Orchard orchard(square(5, 600, counting), 3);
    expect_resume_through_cycles("pareto-moves", orchard, {{"niches", 3}, {"patches", 50}});
  }
}

}  // namespace
}  // namespace skerry::testing
