#include <gmock/gmock.h>

#include <numbers>
#include <set>

#include "islands/inspection.hpp"
#include "layout/sequential/point_search.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pointwise;

/// Each point yields 1, and each pair up to `bonus` more if the step between them is `offset`.
class Pairs : public Problem {
 public:
  Pairs(std::size_t count, Point offset, double bonus = 0.1)
      : Pairs(Layout(count, Site({0, 0}, {600, 600}), 50, Counting::partial), offset, bonus) {}

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    objectives[0] = static_cast<double>(layout_.count_of(design));
    for (std::size_t i = 0; i < layout_.count_of(design); ++i) {
      const Point wanted{design[2 * i] + offset_.x, design[2 * i + 1] + offset_.y};
      for (std::size_t j = 0; j < layout_.count_of(design); ++j) {
        if (i != j)
          objectives[0] += bonus_ / (1 + squared_distance(wanted, point_at(design, j)) / 900);
      }
    }
    return layout_.violation(design);
  }

  [[nodiscard]] const Layout* layout() const override { return &layout_; }

 private:
  Pairs(const Layout& layout, Point offset, double bonus)
      : Problem(point_variables(layout), {{"yield", Sense::maximise}}),
        layout_(layout),
        offset_(offset),
        bonus_(bonus) {}

  Layout layout_;
  Point offset_;
  double bonus_;
};

/// How many evaluations the first layout spent with one point, with two, and so on.
std::vector<std::size_t> spending(const std::string& name, Problem& problem,
                                  const Keys& keys = {}) {
  std::vector<std::size_t> spent;
  for (const Design& design : first_designs(name, problem, 1000, keys)) {
    const std::size_t count = problem.layout()->count_of(design);
    if (count < spent.size()) break;
    spent.resize(count);
    ++spent.back();
  }
  return spent;
}

/// Those of the first layout, after any survey.
std::vector<Design> first_layout_designs(const std::string& name, Problem& problem,
                                         const Keys& keys = {}) {
  const std::vector<Design> path = first_designs(name, problem, 1500, keys);
  const auto is_lone = [](const Design& design) { return design.size() == 2; };
  const auto first = std::find_if(path.begin() + 1, path.end(), is_lone);
  return {first, std::find_if(first + 1, path.end(), is_lone)};
}

double bearing(const Design& design, std::size_t i) {
  return std::atan2(design[2 * i + 1] - design[2 * i - 1], design[2 * i] - design[2 * i - 2]) *
         180 / std::numbers::pi;
}

TEST(LsNm, OnAllDimensionsSearchesWholeChainsForTenIterationsEach) {
  Pairs pairs(5, {60, 0});
  const Keys keys{{"dimensions", "all"}};
  const std::vector<Design> path = first_designs("ls-nm", pairs, 600, keys);
  EXPECT_THAT(path, Each(::testing::SizeIs(10)));
  // The first simplex has a vertex for each coordinate of each point.
  for (std::size_t j = 0; j < 10; ++j) {
    EXPECT_TRUE(path[j + 1] == path[0] || path[j + 1][j] != path[0][j]) << j;
  }
  // A chain starts in the middle of the south side, and its 11 vertices are followed by ten
  // iterations of one or two evaluations, unless the simplex shrinks.
  Search search("ls-nm", pairs, 1, keys);
  std::set<Design> chains;
  for (std::size_t total = 1; total <= 600; ++total) {
    const Design start = saved(search.run_to(total), "start");
    EXPECT_THAT(std::span(start).first(2), ElementsAre(300, 0));
    chains.insert(start);
  }
  EXPECT_THAT(chains.size(), ::testing::AllOf(::testing::Ge(15), ::testing::Le(600 / 21 + 1)));
  expect_resume_through_cycles("ls-nm", pairs, keys);

  const Keys longer{{"dimensions", "all"}, {"iterations", 300}};
  EXPECT_LT(typical_best("ls-nm", pairs, 600, longer), typical_best("ls-nm", pairs, 600, keys));
}

TEST(LsNm, UniformSamplingIgnoresWhereTheLastPointIs) {
  Pairs pairs(2, {60, 0});
  const auto mean_north = [&](const char* sampling) {
    double sum = 0;
    const Keys keys{{"sampling", sampling}, {"samples", 400}};
    for (const Design& design : first_designs("ls-nm", pairs, 401, keys)) sum += design.back();
    return sum / 400;
  };
  // The first point is on the south side of a square of 600 m.
  EXPECT_NEAR(mean_north("uniform"), 300, 25);
  EXPECT_LT(mean_north("normal"), 120);
}

TEST(LsNm, SpendsThreeSamplesAndOneSimplexOnEachPoint) {
  Orchard plain(square(3));
  EXPECT_THAT(first_designs("ls-nm", plain, 1)[0], ElementsAre(300, 0));
  EXPECT_THAT(spending("ls-nm", plain), ElementsAre(1, 23, 23));
  Orchard tunable(square(3, 600, Counting::partial, {0.2, 0.2}));
  EXPECT_THAT(spending("ls-nm", tunable, {{"samples", 16}, {"evaluations", 0}}),
              ElementsAre(1 + 52, 16 + 52, 16 + 52));
  const Design tuned = Search("ls-nm", tunable, 1).run_to(203).emigrants(1).at(0).design;
  EXPECT_THAT(Design(tuned.begin() + 6, tuned.end()), Each(DoubleNear(0.7, 0.01)));
}

TEST(Anso, SpendsOneEvaluationOnEachEstimatedPoint) {
  using ::testing::Gt;
  Pairs pairs(7, {-50, 35});
  const auto spent = [&](int estimated) {
    return spending("anso", pairs,
                    {{"estimated", estimated}, {"backtracking", 1}, {"max_epochs", 2}});
  };
  EXPECT_THAT(first_designs("anso", pairs, 1)[0], ElementsAre(600, 0));
  EXPECT_THAT(spent(1), ElementsAre(1, 33, Gt(30), 1, Gt(30), 1, Gt(30)));
  EXPECT_THAT(spent(2), ElementsAre(1, 33, Gt(30), 1, 1, Gt(30), Gt(1)));
  const auto unaided = spent(0);
  EXPECT_THAT(std::span(unaided).subspan(1), Each(Gt(30)));
}

TEST(Anso, TheLstmLearnsWhereAPointPays) {
  // The best step has a bearing of 145 degrees. A blind choice would be about 60 degrees off.
  Pairs pairs(8, {-50, 35});
  const double miss = median_of(5, [&](std::uint64_t seed) {
    Search search("anso", pairs, seed);
    while (!search.best.feasible()) search.run_to(search.evaluations + 1);
    EXPECT_GT(search.charged, 0);
    double worst = 0;
    for (const std::size_t estimated : {3, 5, 7}) {
      worst = std::max(worst, std::abs(bearing(search.best.design, estimated) - 145));
    }
    return worst;
  });
  EXPECT_LT(miss, 20);
}

TEST(Anso, BacktracksInSmallStepsOnAMigrantAndResumesThroughNewLayouts) {
  Orchard orchard(square(5));
  const Solution migrant = evaluated(orchard, {50, 50, 50, 550, 300, 300, 550, 50, 550, 550});
  Search search("anso", orchard, 1);
  search.recording = true;
  ASSERT_TRUE(search.immigrate(migrant));
  EXPECT_THAT(search.run_to(1).path[0], Pointwise(DoubleNear(40), migrant.design));
  EXPECT_LT(search.run_to(500).best.costs[0], migrant.costs[0] - 0.01);

  Pairs pairs(5, {-50, 35});
  expect_resume_through_cycles(
      "anso", pairs, {{"estimated", 2}, {"backtracking", 2}, {"memory", 40}, {"max_epochs", 2}});
}

TEST(IterativeOnePlusOne, StopsOnceAPointAddsWhatItYieldsAlone) {
  Pairs helpful(3, {60, 0});
  EXPECT_THAT(spending("iterative-one-plus-one", helpful), ElementsAre(1, 1, 1));
  Pairs harmful(3, {60, 0}, -0.1);
  EXPECT_THAT(spending("iterative-one-plus-one", harmful), ElementsAre(1, 51, 51));
}

TEST(Sls, SamplesBetweenTheTwoBestBearingsOfItsSurvey) {
  // 60 degrees and 80 m, so the sector is from 45 to 90 degrees, and reaches 20 m further.
  Pairs pairs(2, {40, 69.3});
  const std::vector<Design> path = first_layout_designs("sls", pairs);
  ASSERT_EQ(path.size(), 1 + 15);
  for (const Design& design : std::span(path).subspan(1)) {
    EXPECT_NEAR(bearing(design, 1), 67.5, 22.5);
    EXPECT_NEAR(std::hypot(design[2] - 300, design[3]), 75, 25);
  }
  EXPECT_EQ(first_layout_designs("sls-nm", pairs).size(), 1 + 3 + 20);
}

TEST(Isls, LaysARowFromTheCornerThatSuitsTheBestBearing) {
  for (const double east : {50, -50}) {
    Pairs pairs(6, {east, 50});
    const std::vector<Design> path = first_layout_designs("isls-ii", pairs);
    EXPECT_THAT(path[0], ElementsAre(east > 0 ? 0 : 600, 0));
    ASSERT_EQ(path.size(), 1 + 5 * 10);
    for (std::size_t i = 1; i < 6; ++i)
      EXPECT_NEAR(bearing(path.back(), i), east > 0 ? 45 : 135, 5);
  }
}

TEST(Isls, TakesTheUsersSectorAndSpendsMoreAfterTheFirstRow) {
  Pairs pairs(14, {50, 50});
  // Steps of 50 to 51 m due north: twelve points fit.
  const Keys keys{{"sector", std::vector<double>{90, 90}}, {"reach", 1.02}};
  const std::vector<std::size_t> spent = spending("isls", pairs, keys);
  EXPECT_THAT(spent, ElementsAre(1, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 20, 20));
  EXPECT_EQ(spending("isls-nm", pairs, keys).back(), 3 + 20);
  EXPECT_EQ(spending("isls-ii-f", pairs, keys).back(), 1);
  // The row is on the east side, so the west has most room.
  EXPECT_LT(first_designs("isls-ii-f", pairs, 112, keys).back().at(24), 20);
}

TEST(PointSearch, EverySolverFindsAnOptimumInTheOpenAndAgainstEachKindOfLimit) {
  struct Case {
    Point offset;
    Design start;
    Design optimum;
  };
  // The pair's mirror image pulls a little too, hence the tolerance.
  const std::vector<Case> cases{{{90, 0}, {300, 300, 420, 330}, {300, 300, 390, 300}},
                                {{30, 0}, {300, 300, 360, 340}, {300, 300, 350, 300}},
                                {{90, 0}, {530, 300, 590, 340}, {530, 300, 600, 300}}};
  for (const Solver solver :
       {Solver::simplex, Solver::sqp, Solver::active_set, Solver::interior_point}) {
    for (const Case& known : cases) {
      Pairs pairs(2, known.offset);
      LayoutEditor editor(pairs);
      editor.adopt(evaluated(pairs, known.start));
      Evaluator evaluator(pairs, [](const Solution& trial, Evaluator::Kind /*kind*/) {
        EXPECT_TRUE(trial.feasible());
      });
      evaluator.set_room(60);
      Random random(1);
      PointSearch search(pairs, editor);
      search.begin({1, PointSearch::Part::position, 60, solver}, random);
      while (search.is_busy()) search.step(evaluator, random);
      EXPECT_THAT(editor.current().design, Pointwise(DoubleNear(2), known.optimum))
          << static_cast<int>(solver);
    }
  }
}

TEST(SymmetricLsNm, TunesOwnVariablesWhileThatPaysAndThenPositions) {
  Orchard orchard(square(3, 600, Counting::partial, {0.2}));
  // The first point's tuning pays. The second inherits the result, so its tuning does not.
  std::vector<std::size_t> own_changes(4);
  const std::vector<Design> path = first_designs("symmetric-ls-nm", orchard, 165);
  for (std::size_t k = 1; k < path.size(); ++k) {
    if (path[k].size() == path[k - 1].size() && path[k].back() != path[k - 1].back()) {
      ++own_changes[path[k].size() / 3];
    }
  }
  EXPECT_THAT(own_changes, ElementsAre(0, ::testing::Gt(20), ::testing::Gt(20), 0));
}

/// Point 2 stands furthest west, and between the others.
Design with_a_weak_point() { return {200, 90, 200, 210, 150, 150, 290, 150, 0.7, 0.7, 0.6, 0.7}; }

TEST(SlsNmB, BacktracksOnTheWeakestPointJointlyOrInTurn) {
  Orchard orchard(square(4, 600, Counting::partial, {0.5}));
  for (const bool joint : {true, false}) {
    Search search("sls-nm-b", orchard, 1, {{"joint", joint}});
    search.recording = true;
    search.immigrate(evaluated(orchard, with_a_weak_point()));
    const std::vector<Design>& path = search.run_to(101).path;
    using Changes = std::vector<std::size_t>;
    EXPECT_EQ(changes(with_a_weak_point(), path[20]), (joint ? Changes{4, 5, 10} : Changes{10}));
    EXPECT_THAT(changes(with_a_weak_point(), search.best.design), ElementsAre(4, 5, 10));
  }
}

TEST(Sequential, PlacesTheWeakestPointOfAMigrantAnew) {
  Orchard orchard(square(4, 600, Counting::partial, {0.5}));
  Search search("ls-nm", orchard, 1);
  search.recording = true;
  const Solution migrant = evaluated(orchard, with_a_weak_point());
  search.immigrate(migrant);
  EXPECT_THAT(search.run_to(80).path[0], ElementsAre(200, 90, 200, 210, 290, 150, 0.7, 0.7, 0.7));
  EXPECT_TRUE(better(search.best, migrant));
}

TEST(Sequential, FillsAPackedSiteAndResumesThroughManyLayouts) {
  Orchard crowded(Layout(16, Site({0, 0}, {160, 160}), 50, Counting::partial));
  Orchard roomy(square(5, 600, Counting::partial, {0.5}));
  for (const char* name : {"ls-nm", "isls-ii", "isls-ii-f", "isls-ii-ip", "sls-nm-b"}) {
    EXPECT_TRUE(Search(name, crowded, 1).run_to(1000).best.feasible()) << name;
  }
  expect_resume_through_cycles("sls-nm-b", roomy, {{"joint", false}});
}

TEST(Sequential, ExplainsABadSector) {
  const Orchard orchard(square(4));
  const Keys keys{{"sector", std::vector<double>{60, 30}}};
  EXPECT_THAT(input_error_of([&] { make_algorithm("isls", keys, orchard); }),
              HasSubstr("'sector' must be two angles, the smaller first"));
}

}  // namespace
}  // namespace skerry::testing
