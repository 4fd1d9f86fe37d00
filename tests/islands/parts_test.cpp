#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <set>

#include "islands/harness.hpp"
#include "layout/binary/bde.hpp"
#include "parts/folded_box.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

TEST(Bde, MutantFollowsTheThesisEquations) {
  // cell         0 1 2 3 4 5 6 7
  // first        1 1 0 0 1 1 0 0
  // second       1 0 1 0 1 0 1 0
  // difference   0 1 0 0 0 1 0 0   (2.22)
  // best         0 0 0 0 1 1 1 1
  // mutant       0 1 0 0 1 1 1 1   (2.23)
  EXPECT_EQ(binary_mutant({4, 5, 6, 7}, {0, 1, 4, 5}, {0, 2, 4, 6}), (CellSet{1, 4, 5, 6, 7}));
}

TEST(Bde, CrossoverTakesTheMutantAtItsRateAndRestoresTheCount) {
  Random random(1);
  const CellSet parent{0, 1, 2};
  EXPECT_EQ(binary_crossover(parent, {2, 5, 6}, 1, 9, random), (CellSet{2, 5, 6}));
  EXPECT_EQ(binary_crossover(parent, {2, 5, 6}, 0, 9, random), parent);
  std::set<CellSet> forced;
  for (int i = 0; i < 100; ++i) forced.insert(binary_crossover(parent, {2, 5, 6}, 0, 5, random));
  EXPECT_EQ(forced, (std::set<CellSet>{{0, 1, 2}, {0, 1, 5}, {0, 2, 5}, {1, 2, 5}}));
}

TEST(Bde, RefusesAGridWithNoCellToSpare) {
  const Huddle problem({9, Site({0, 0}, {149, 100}), 50});
  EXPECT_THAT(input_error_of([&] { make_algorithm("bde", {}, problem); }),
              ::testing::HasSubstr("grid has 9 cells, too few to move 9 points"));
}

TEST(Bde, KeepsTryingNewLayoutsOnAHugeSite) {
  Huddle problem({9, Site({0, 0}, {1e7, 1e7}), 0.1});
  Search search("bde", problem, 1);
  search.run_to(5000).recording = true;
  const std::vector<Design>& path = search.run_to(6000).path;
  EXPECT_GT(std::set(path.begin(), path.end()).size(), 500);
}

TEST(Bde, EvaluatesASnappedMigrantInItsNextBatch) {
  Huddle problem({2, Site({0, 0}, {600, 600}), 50});
  Search search("bde", problem, 1);
  search.run_to(12).recording = true;
  ASSERT_TRUE(search.immigrate(evaluated(problem, {290, 310, 345, 290, 2e-9, 7, 5})));
  EXPECT_EQ(search.run_to(25).path.back(), (Design{300, 300, 350, 300, 2e-9, 7, 5}));
}

TEST(SiteGrid, ReachesTheFarEdgeOfASiteInWholeMetres) {
  EXPECT_EQ(SiteGrid({4, Site({0, 0}, {1000, 100}), 50}).size(), 21 * 3);
}

TEST(SiteGrid, AFullGridIsFeasibleWhateverTheRounding) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Random random(seed);
    const double spacing = random.uniform(0.01, 300);
    const Point lower{random.uniform(-1e3, 1e3), random.uniform(0, 7e6)};
    const Site site(lower, {lower.x + 6 * spacing, lower.y + random.uniform(0, 6) * spacing});
    const Layout full(SiteGrid({1, site, spacing}).size(), site, spacing);
    Design design(2 * full.count());
    for (std::size_t i = 0; i < full.count(); ++i) set_point(design, i, site.random_point(random));
    SiteGrid(full).snap(design);
    RC_ASSERT(full.violation(design) == 0);
  }));
}

TEST(FoldedBox, EncodingUndoesDecodingFromAnyFold) {
  const auto problem = function_problem({{"name", "rosenbrock"}, {"dimensions", 20}});
  const FoldedBox box(*problem);
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    std::vector<double> point(20);
    Random random(seed);
    for (double& value : point) value = random.uniform(-5, 5);
    Design design;
    box.decode(point, design);
    const std::vector<double> encoded = box.encode(design, point);
    for (std::size_t i = 0; i < point.size(); ++i) {
      RC_ASSERT(design[i] >= -5 && design[i] <= 10 && std::abs(encoded[i] - point[i]) < 1e-7);
    }
  }));
}

}  // namespace
}  // namespace skerry::testing
