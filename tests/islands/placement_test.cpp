#include <gmock/gmock.h>

#include <set>

#include "islands/inspection.hpp"
#include "layout/displacement/block_operators.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsSupersetOf;
using ::testing::UnorderedElementsAre;
using Row = std::vector<double>;

/// Each point's x, y and own variables.
std::vector<Row> rows_of(const Layout& layout, const Design& design) {
  std::vector<Row> rows;
  for (std::size_t i = 0; i < layout.count_of(design); ++i) {
    Row& row = rows.emplace_back(Row{design[2 * i], design[2 * i + 1]});
    row.insert(row.end(), design.begin() + layout.own_start(design, i),
               design.begin() + layout.own_start(design, i + 1));
  }
  return rows;
}

/// What an algorithm tries from a layout whose score nothing can beat.
std::vector<Design> trials_from(const std::string& name, Problem& problem, const Design& design,
                                std::size_t count, const Keys& keys = {}) {
  Search search(name, problem, 1, keys);
  search.recording = true;
  EXPECT_TRUE(search.immigrate({design, {-1e9}, 0}));
  return search.run_to(count).path;
}

/// Points with a choice of three heights, of which the middle one is best.
class Masts : public Problem {
 public:
  Masts() : Problem(variables_of(square(12, 600)), {{"cost"}}) {}

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    objectives[0] = 0;
    for (const double height : design.subspan(layout_.own_start(design, 0))) {
      EXPECT_THAT(height, ::testing::AnyOf(0, 1, 2));
      objectives[0] += std::abs(height - 1);
    }
    return layout_.violation(design);
  }

  [[nodiscard]] const Layout* layout() const override { return &layout_; }

 private:
  static std::vector<Variable> variables_of(const Layout& layout) {
    std::vector<Variable> list = point_variables(layout);
    list.insert(list.end(), layout.count(), {"height", 0, 2, "m", {50, 78, 100}});
    return list;
  }

  Layout layout_ = square(12, 600, Counting::partial, {0});
};

/// The one point in which each trial differs from `start`.
std::vector<Point> moved_points(const std::vector<Design>& trials, const Design& start) {
  std::vector<Point> points;
  for (const Design& trial : trials) {
    const std::vector<std::size_t> changed = changes(start, trial);
    if (!changed.empty()) points.push_back(point_at(trial, changed[0] / 2));
  }
  return points;
}

TEST(Deem, RandTwoAddsTwoDifferencesOfFourOtherPoints) {
  Orchard orchard(square(6, 40'000));
  const Design start{20'000, 20'100, 21'000, 20'370, 20'400, 21'130,
                     22'600, 22'900, 19'030, 23'010, 23'170, 18'050};
  std::set<Row> mutants;
  std::vector<std::size_t> order{0, 1, 2, 3, 4, 5};
  do {
    const auto mutant = [&](std::size_t axis) {
      const auto at = [&](std::size_t k) { return start[2 * order[k] + axis]; };
      return at(0) + 0.5 * (at(1) - at(2)) + 0.5 * (at(3) - at(4));
    };
    mutants.insert({mutant(0), mutant(1)});
  } while (std::next_permutation(order.begin(), order.end()));
  const Keys keys{{"differences", 2}, {"weight", 0.5}, {"crossover_rate", 1.0}};
  std::set<Row> seen;
  for (const Point point : moved_points(trials_from("deem", orchard, start, 3000, keys), start)) {
    seen.insert({point.x, point.y});
  }
  EXPECT_EQ(seen, mutants);
}

TEST(Deem, CurrentToRandStartsBetweenTwoPoints) {
  Orchard orchard(square(4, 4000));
  const Design corners{1000, 1000, 3000, 1000, 1000, 3000, 3000, 3000};
  const Keys keys{{"base", "current-to-rand"}, {"weight", 0.0}, {"crossover_rate", 1.0}};
  std::set<double> abscissae;
  for (const auto [x, y] :
       moved_points(trials_from("deem", orchard, corners, 200, keys), corners)) {
    const double east = std::abs(x - 2000);
    const double north = std::abs(y - 2000);
    // On a side or a diagonal of the square.
    EXPECT_NEAR(std::min({1000 - east, 1000 - north, std::abs(east - north)}), 0, 1e-9);
    abscissae.insert(x);
  }
  EXPECT_GT(abscissae.size(), 100);
}

TEST(Deem, TheAdaptiveVariantLearnsFromItsSuccessesAndResumes) {
  Orchard orchard(square(12, 900));
  const Keys keys{{"adaptive", true}};
  Search search("deem", orchard, 1, keys);
  for (const char* field : {"weights/centres", "crossover_rates/centres"}) {
    const std::vector<double> centres = saved(search.run_to(3000), field);
    EXPECT_LT(std::count(centres.begin(), centres.end(), 0.5), 90);
  }
  EXPECT_LT(typical_best("deem", orchard, 3000, keys), 0.99 * typical_best("deem", orchard, 3000));
  expect_resume_through_cycles("deem", orchard, keys);
  EXPECT_THAT(input_error_of([&] {
                make_algorithm("deem", {{"adaptive", true}, {"weight", 0.3}}, orchard);
              }),
              HasSubstr("'adaptive' learns the weight"));
}

TEST(Hcca, OutlivesARestartOfItsOptimisersOnAChoiceOfHeights) {
  Masts masts;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    EXPECT_EQ(Search("hcca", masts, seed).run_to(20'000).best.costs[0], 0);
  }
}

TEST(Layouts, EveryAlgorithmKeepsToAChoiceOfHeights) {
  Masts masts;
  for (const AlgorithmEntry& entry : built_in_algorithms()) {
    const Needs& needs = entry.info.needs;
    if (needs.gradient || needs.extras.sampling || (needs.choices && !needs.layout)) continue;
    EXPECT_FALSE(Search(entry.info.name, masts, 1).run_to(3000).best.failed()) << entry.info.name;
  }
}

TEST(Deem, PutsAMutantOfThreePointsInPlaceOfAnyPoint) {
  Orchard orchard(square(4, 4000));
  const Design start{1000, 1100, 2000, 1300, 1400, 2100, 2600, 2900};
  std::set<Row> mutants;
  std::vector<std::size_t> order{0, 1, 2, 3};
  do {
    const auto mutant = [&](std::size_t axis) {
      return start[2 * order[0] + axis] +
             0.5 * (start[2 * order[1] + axis] - start[2 * order[2] + axis]);
    };
    mutants.insert({mutant(0), mutant(1)});
  } while (std::next_permutation(order.begin(), order.end()));

  std::set<Row> seen;
  std::set<std::size_t> replaced;
  for (const Design& trial :
       trials_from("deem", orchard, start, 400, {{"weight", 0.5}, {"crossover_rate", 1.0}})) {
    const std::vector<std::size_t> changed = changes(start, trial);
    const std::size_t point = changed.at(0) / 2;
    EXPECT_EQ(changed.back() / 2, point);
    seen.insert({trial[2 * point], trial[2 * point + 1]});
    replaced.insert(point);
  }
  EXPECT_EQ(seen, mutants);
  EXPECT_EQ(replaced.size(), 4);
}

TEST(Deem, MovesALonePoint) {
  Orchard lone(square(1, 300));
  EXPECT_EQ(Search("deem", lone, 1).run_to(200).best.design[0], 300);
}

TEST(Deem, BeatsDifferentialEvolutionOfWholeLayouts) {
  Orchard orchard(square(15, 900));
  EXPECT_LT(typical_best("deem", orchard, 1500), typical_best("de", orchard, 1500));
}

TEST(Tda, MovesAwayFromTheTwoNearestPointsUnlessReversed) {
  Orchard orchard(square(4, 1000));
  // The first point's nearest neighbours are due west and due south.
  const Design start{500, 500, 400, 500, 500, 400, 900, 500};
  for (const double reversal : {0.0, 1.0}) {
    std::size_t moves = 0;
    for (const Design& trial : trials_from("tda", orchard, start, 100,
                                           {{"angle_noise", 0.0}, {"reversal_rate", reversal}})) {
      if (trial[0] == 500) continue;
      ++moves;
      EXPECT_NEAR(trial[0], trial[1], 1e-9);
      EXPECT_EQ(trial[0] < 500, reversal == 1);
    }
    EXPECT_GT(moves, 10);
  }
}

TEST(Tda, ShortensAMoveThatLeavesTheSite) {
  Orchard orchard(square(2, 1000));
  const Design start{10, 500, 990, 500};
  for (const Design& trial :
       trials_from("tda", orchard, start, 20, {{"angle_noise", 0.0}, {"reversal_rate", 0.0}})) {
    EXPECT_GT(trial[2] - trial[0], 980);
    EXPECT_EQ(orchard.layout()->violation(trial), 0);
  }
}

TEST(Mso, RegroupsItsSubSwarmsEveryFifthGeneration) {
  const auto problem = shifted("sphere", 5);
  Search search("mso", *problem, 1);
  const auto groups_after = [&](std::size_t generations) {
    return saved<std::int64_t>(search.run_to(30 * (1 + generations)), "groups");
  };
  const auto first = groups_after(1);
  for (int group = 0; group < 10; ++group) EXPECT_THAT(first, Contains(group).Times(3));
  EXPECT_EQ(groups_after(5), first);
  EXPECT_NE(groups_after(6), first);
}

TEST(Mso, FollowsTheBestOfItsOwnSubSwarm) {
  const auto problem = shifted("sphere", 5);
  Search search("mso", *problem, 1, {{"inertia", 0.0}, {"final_inertia", 0.0}});
  search.recording = true;
  const std::vector<Design>& path = search.run_to(60).path;
  const auto groups = saved<std::int64_t>(search, "groups");
  // With no inertia, only the ten leaders have nothing to pull them.
  for (std::size_t i = 0; i < 30; ++i) {
    bool leads = true;
    for (std::size_t j = 0; j < 30; ++j) {
      leads = leads && (groups[j] != groups[i] ||
                        !better(evaluated(*problem, path[j]), evaluated(*problem, path[i])));
    }
    EXPECT_EQ(path[30 + i] == path[i], leads) << i;
  }
}

TEST(GreedyPlacement, AddsEachPointAtItsBestFreePlace) {
  Orchard orchard(square(2, 300));
  // Four by four places, then the 15 that are left. The east pays, and a tie goes to a corner.
  Search search("greedy-placement", orchard, 1, {{"cells_per_point", 8}});
  EXPECT_TRUE(search.run_to(16).emigrants(1).empty());
  EXPECT_THAT(rows_of(*orchard.layout(), search.run_to(31).emigrants(1).at(0).design),
              UnorderedElementsAre(Row{300, 0}, Row{300, 300}));
}

TEST(GreedyPlacement, AdjustsAMigrantOnceItsOwnLayoutIsWhole) {
  Orchard orchard(square(2, 300));
  const std::vector<Design> path =
      trials_from("greedy-placement", orchard, {11, 12, 213, 214}, 33, {{"cells_per_point", 8}});
  EXPECT_EQ(path[15].size(), 2);
  EXPECT_THAT(rows_of(*orchard.layout(), path.back()),
              Contains(::testing::AnyOf(Row{11, 12}, Row{213, 214})));
}

TEST(GreedyPlacement, ResumesThroughNewBuilds) {
  Orchard orchard(square(4, 300));
  const Keys keys{{"cells_per_point", 9}};
  expect_resume_through_cycles("greedy-placement", orchard, keys);
  Search search("greedy-placement", orchard, 1, keys);
  EXPECT_GT(saved<std::int64_t>(search.run_to(2000), "builds").at(0), 2);
}

/// Four blocks of 200 m. The first holds two points, the second one, and the last two.
class Blocks : public ::testing::Test {
 protected:
  std::vector<Row> copied(Counting counting, std::size_t source, std::size_t target) {
    const Orchard orchard(square(counting == Counting::free ? 9 : 5, 400, counting, {0.5}));
    const Design child =
        BlockOperators({.block = 4}, orchard).copy(parent, source, parent, target, random);
    EXPECT_EQ(orchard.layout()->violation(child), 0);
    return rows_of(*orchard.layout(), child);
  }

  Design parent{20, 30, 120, 180, 300, 60, 310, 210, 390, 390, 0.1, 0.2, 0.3, 0.4, 0.5};
  Random random{1};
};

TEST_F(Blocks, ACopyReplacesTheTargetAndDropsWhatCollides) {
  // The second point would land at (320, 180), too close to (310, 210).
  EXPECT_THAT(copied(Counting::free, 0, 1),
              UnorderedElementsAre(Row{20, 30, 0.1}, Row{120, 180, 0.2}, Row{220, 30, 0.1},
                                   Row{310, 210, 0.4}, Row{390, 390, 0.5}));
  EXPECT_EQ(copied(Counting::free, 0, 2).size(), 7);
  EXPECT_EQ(copied(Counting::free, 2, 0).size(), 3);
}

TEST_F(Blocks, AFixedCountIsRestoredAtRandom) {
  EXPECT_EQ(copied(Counting::whole, 0, 2).size(), 5);
  const std::vector<Row> refilled = copied(Counting::whole, 2, 0);
  EXPECT_EQ(refilled.size(), 5);
  EXPECT_THAT(refilled, IsSupersetOf({Row{300, 60, 0.3}, Row{310, 210, 0.4}, Row{390, 390, 0.5}}));
}

TEST_F(Blocks, ACrossoverTakesTheBlockFromTheDonor) {
  const Orchard orchard(square(9, 400, Counting::free));
  EXPECT_THAT(BlockOperators({.block = 4}, orchard).copy({50, 60}, 0, {10, 10}, 3, random),
              ElementsAre(10, 10, 250, 260));
}

TEST_F(Blocks, AreThoseOfThePapersTableOnItsSites) {
  const auto blocks = [](Point size) {
    return BlockOperators({}, Orchard(Layout(10, Site({0, 0}, size), 308))).blocks();
  };
  EXPECT_EQ(blocks({4000, 4000}), 4 * 4);
  EXPECT_EQ(blocks({3500, 16'100}), 3 * 16);
  EXPECT_EQ(blocks({15'800, 11'300}), 16 * 11);
}

TEST(RandomPerturbation, MovesTenPoints) {
  Orchard orchard(square(25, 1000));
  Random random(1);
  const Design start = orchard.random_design(random);
  for (const Design& trial : trials_from("random-perturbation", orchard, start, 20)) {
    EXPECT_EQ(changes(start, trial).size(), 20);
  }
}

TEST(BlockStrategy, AMigrantBreedsForOneGenerationOnly) {
  Orchard orchard(square(25, 1000));
  Random random(2);
  const Solution migrant{orchard.random_design(random), {-1e9}, 0};
  Search search("block-copy-comma", orchard, 1);
  EXPECT_TRUE(search.run_to(13).immigrate(migrant));
  const auto breeds = [&](std::size_t evaluations) {
    return saved(search.run_to(evaluations), "parents/costs/values").front() == -1e9;
  };
  EXPECT_TRUE(breeds(20));
  EXPECT_FALSE(breeds(30));
}

TEST(BlockStrategy, NeedsMoreOffspringThanParents) {
  const Orchard orchard(square(4, 300));
  EXPECT_THAT(input_error_of([&] {
                make_algorithm("block-copy-comma", {{"parents", 10}}, orchard);
              }),
              HasSubstr("'offspring' must be more than 'parents'"));
}

TEST(Placement, ChoosesHubHeights) {
  Masts masts;
  for (const char* name : {"deem", "tda", "block-copy"}) {
    EXPECT_EQ(typical_best(name, masts, 1500), 0) << name;
  }
  EXPECT_EQ(typical_best("greedy-placement", masts, 1800, {{"cells_per_point", 4}}), 0);
}

TEST(Placement, GoesOnInAPackedSite) {
  Orchard packed(square(9, 100));
  for (const char* name :
       {"deem", "tda", "greedy-placement", "block-copy-mixed", "block-copy-crossover"}) {
    const Keys keys =
        name == std::string("greedy-placement") ? Keys{{"cells_per_point", 4}} : Keys{};
    EXPECT_TRUE(Search(name, packed, 1, keys).run_to(150).best.feasible()) << name;
  }
}

TEST(Placement, KeepsVariablesThatBelongToNoPoint) {
  Huddle huddle(square(9, 600, Counting::whole));
  const std::vector<Design> path = first_designs("block-copy-mixed", huddle, 50);
  for (const Design& design : path) {
    ASSERT_EQ(design.size(), 21);
    EXPECT_EQ(design.back(), path.front().back());
  }
}

}  // namespace
}  // namespace skerry::testing
