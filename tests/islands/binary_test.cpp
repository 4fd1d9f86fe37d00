#include <gmock/gmock.h>

#include <numbers>
#include <set>

#include "islands/inspection.hpp"
#include "layout/binary/bga.hpp"
#include "layout/binary/bpso.hpp"
#include "layout/binary/tiling.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pointwise;

/// A triangle over 15 cells, one of which is in an exclusion zone.
Site triangle() {
  return Site({{{{0, 0}, {210, 0}, {0, 210}}}}).without({rectangle({40, 40}, {60, 60})});
}

TEST(SiteGrid, UsesOnlyTheCellsOnAPolygon) {
  const Layout layout(14, triangle(), 50);
  const SiteGrid grid(layout);
  EXPECT_EQ(grid.open_cells(100), 14);
  EXPECT_EQ(grid.open_cells(5), 5);
  Design heap(28, 200);
  grid.snap(heap);
  EXPECT_EQ(layout.violation(heap), 0);
  Random random(1);
  std::set<Cell> drawn;
  for (int i = 0; i < 2000; ++i) drawn.insert(grid.random_cell(random));
  EXPECT_EQ(CellSet(drawn.begin(), drawn.end()), grid.cells(heap));
}

TEST(GridSearches, StayOnTheOpenCellsOfAPolygonOrRefuseIt) {
  Orchard orchard(Layout(9, triangle(), 50, Counting::partial));
  const Orchard full(Layout(14, triangle(), 50, Counting::partial));
  for (const char* name : {"bde", "bga", "bpso", "dls"}) {
    for (const Design& design : first_designs(name, orchard, 300)) {
      ASSERT_EQ(orchard.layout()->violation(design), 0) << name;
      for (const double metres : design) ASSERT_EQ(std::fmod(metres, 50), 0) << name;
    }
    EXPECT_THAT(input_error_of([&] { make_algorithm(name, {}, full); }),
                HasSubstr(std::string(name) + "'s grid has 14 cells, too few to move 14 points"));
  }
}

TEST(GridSearches, BeatRandomSearch) {
  Orchard orchard(square(12));
  const double sampled = typical_best("random-search", orchard, 1500);
  for (const char* name : {"bga", "bpso", "dls", "cls", "ms-bde", "ms-bga", "ms-bpso"}) {
    EXPECT_LT(typical_best(name, orchard, 1500), 1.05 * sampled) << name;
  }
}

TEST(Bga, CrossoverSwapsTheStretchBetweenTwoCutsAndRestoresTheCount) {
  Random random(1);
  EXPECT_EQ(two_point_crossover({0, 3, 8}, {1, 4, 9}, 2, 6, random), (CellSet{0, 4, 8}));
  std::set<CellSet> refilled;
  for (int i = 0; i < 50; ++i) refilled.insert(two_point_crossover({0, 3}, {0, 9}, 2, 6, random));
  EXPECT_EQ(refilled, (std::set<CellSet>{{0, 3}, {0, 9}}));
}

TEST(Bga, ReplacesAllButItsElites) {
  Orchard orchard(square(6));
  Search search("bga", orchard, 1, {{"elitism", 0.25}});
  search.recording = true;
  std::set<Design> expected;
  for (const Solution& elite : search.run_to(12).emigrants(3)) expected.insert(elite.design);
  search.run_to(12 + 9);
  expected.insert(search.path.begin() + 12, search.path.end());
  std::set<Design> members;
  for (const Solution& member : search.emigrants(12)) members.insert(member.design);
  EXPECT_EQ(members, expected);
}

TEST(Bpso, FlipsByAVShapedRule) {
  EXPECT_EQ(flip_chance(0), 0);
  EXPECT_DOUBLE_EQ(flip_chance(2 / std::numbers::pi), 0.5);
  EXPECT_DOUBLE_EQ(flip_chance(-2 / std::numbers::pi), 0.5);
}

TEST(Bpso, ParticlesTakeOnTheLeadersCells) {
  Orchard orchard(square(10, 3000));
  const SiteGrid grid(*orchard.layout());
  const auto shared = [&](double pull) {
    Search search("bpso", orchard, 1, {{"pull", pull}});
    const CellSet leader = grid.cells(search.run_to(12).best.design);
    search.recording = true;
    double count = 0;
    for (const Design& design : search.run_to(24).path) {
      for (const Cell cell : grid.cells(design)) count += has(leader, cell) ? 1 : 0;
    }
    return count / 120;
  };
  // The leader keeps nine of its ten. In the others a bit flips with a mean chance of 0.56.
  EXPECT_NEAR(shared(0), 0.075, 0.02);
  EXPECT_NEAR(shared(2), 0.55, 0.1);
}

TEST(Dls, StepsOnePointToACellNextToItAndEndsWhereNoneIsBetter) {
  Orchard orchard(square(5));
  Search search("dls", orchard, 1);
  search.recording = true;
  Solution parent = search.run_to(1).best;
  while (changes(parent.design, search.run_to(search.evaluations + 1).path.back()).size() <= 2) {
    for (const std::size_t j : changes(parent.design, search.path.back())) {
      ASSERT_EQ(std::abs(search.path.back()[j] - parent.design[j]), 50);
    }
    parent = search.best;
  }
  for (std::size_t j = 0; j < 10; ++j) {
    for (const double step : {50, -50}) {
      Design moved = parent.design;
      moved[j] += step;
      EXPECT_FALSE(better(evaluated(orchard, moved), parent));
    }
  }
}

TEST(Cls, StepsFallLinearlyFromTwentyMetres) {
  Orchard orchard(square(30, 1e5));
  Search search("cls", orchard, 1, {{"sweeps", 2}});
  search.recording = true;
  for (const double deviation : {20.0, 20 * (1 - 0.92 / 2)}) {
    double squares = 0;
    for (int k = 0; k < 240; ++k) {
      const Design parent = search.run_to(1).best.design;
      const Design& child = search.run_to(search.evaluations + 1).path.back();
      for (const std::size_t j : changes(parent, child))
        squares += std::pow(child[j] - parent[j], 2);
    }
    EXPECT_NEAR(std::sqrt(squares / 480), deviation, 0.1 * deviation);
  }
}

TEST(Tiling, LaysRotatedCopiesOfItsTileOnAGridOfTheTilesSize) {
  const Orchard orchard(square(5, 600, Counting::partial, {0.5}));
  const Tiling mosaic(orchard, {10, 70, 110, 70, 0.1, 0.2});
  EXPECT_EQ(mosaic.grid().pitch(), 100 + 50);
  EXPECT_EQ(mosaic.grid().size(), 4 * 4);
  Random random(1);
  // The second copy is turned a quarter, and the third has room for one point.
  EXPECT_THAT(mosaic.lay({50, 50, 200, 200, 500, 350, 0, 2, 0}, random),
              Pointwise(DoubleNear(1e-9), Design{0, 50, 100, 50, 200, 250, 200, 150, 450, 350, 0.1,
                                                 0.2, 0.1, 0.2, 0.1}));
}

TEST(Tiling, KeepsItsTileToAPlotAndRotatesTheBestPlanAfterEachGeneration) {
  Orchard orchard(square(36, 3000));
  Search search("mosaic", orchard, 1);
  search.recording = true;
  // A ninth of the site, in its middle.
  while (search.run_to(search.evaluations + 1).path.back().size() < 72) {
    for (const double metres : search.path.back()) ASSERT_NEAR(metres, 1500, 500);
  }
  const Design best = search.run_to(search.evaluations + 11).best.design;
  const Design rotated = search.run_to(search.evaluations + 1).path.back();
  EXPECT_NE(rotated, best);
  EXPECT_LT(changes(best, rotated).size(), 36);
  EXPECT_EQ(search.run_to(search.evaluations + 12).path.back().size(), 72);
  EXPECT_THAT(saved<std::int64_t>(search, "rotating"), ElementsAre(1));
}

TEST(Tiling, CutsItsNextTileFromAMigrant) {
  Orchard orchard(square(4, 3000));
  Search search("mosaic", orchard, 1, {{"tile", 2}});
  search.recording = true;
  search.immigrate(evaluated(orchard, {0, 0, 900, 0, 60, 0, 960, 0}));
  const Design& laid = search.run_to(1).path[0];
  EXPECT_EQ(std::abs(laid[0] - laid[2]), 60);
  EXPECT_EQ(std::abs(laid[4] - laid[6]), 60);
}

TEST(MultiStrategy, GoesThroughItsStagesInOrderAndStartsAgain) {
  Orchard orchard(square(8));
  const Keys keys{{"patience", 2}, {"sweeps", 2}, {"evaluations", 5}};
  for (const char* name : {"ms-bde", "ms-bga", "ms-bpso"}) {
    Search search(name, orchard, 1, keys);
    std::vector<std::int64_t> stages;
    while (stages.size() < 5 && search.evaluations < 20'000) {
      const auto stage = saved<std::int64_t>(search.run_to(search.evaluations + 10), "stage")[0];
      if (stages.empty() || stage != stages.back()) stages.push_back(stage);
    }
    EXPECT_THAT(stages, ElementsAre(1, 2, 3, 4, 1)) << name;
    expect_resume_through_cycles(name, orchard, keys);
  }
}

TEST(MultiStrategy, CopesWithAPackedSite) {
  Orchard crowded(square(15, 160));
  for (const char* name : {"mosaic", "ms-bde", "dls", "cls"}) {
    EXPECT_TRUE(Search(name, crowded, 1).run_to(500).best.feasible()) << name;
  }
}

}  // namespace
}  // namespace skerry::testing
