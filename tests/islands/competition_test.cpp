#include <gmock/gmock.h>

#include <numbers>
#include <set>

#include "islands/harness.hpp"
#include "layout/gecco2015/pair_surrogate.hpp"
#include "layout/gecco2015/sequence_model.hpp"
#include "parts/geometry.hpp"
#include "parts/pattern.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

/// Each point yields 1. A pair loses up to 0.2, most when close and in line with a wind at 30
/// degrees, and nothing from 350 m on. There is no move model.
class Meadow : public Problem {
 public:
  explicit Meadow(const Layout& layout)
      : Problem(point_variables(layout), {{"yield", Sense::maximise}}), layout_(layout) {}

  static double loss(Point a, Point b) {
    const double off_wind = std::atan2(b.y - a.y, b.x - a.x) - std::numbers::pi / 6;
    return 0.2 * std::pow(std::cos(off_wind), 8) *
           std::max(0.0, 350 - std::sqrt(squared_distance(a, b))) / 250;
  }

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    objectives[0] = 0;
    for (std::size_t i = 0; i < layout_.count_of(design); ++i) {
      objectives[0] += 1;
      for (std::size_t j = 0; j < i; ++j) {
        objectives[0] -= loss(point_at(design, i), point_at(design, j));
      }
    }
    return layout_.violation(design);
  }

  [[nodiscard]] const Layout* layout() const override { return &layout_; }

 private:
  Layout layout_;
};

/// Costs step up at every tenth point.
class SteppedOrchard : public Orchard {
 public:
  using Orchard::Orchard;

  [[nodiscard]] std::size_t economic_count(std::size_t count) const override {
    return count < 9 ? count : (count + 1) / 10 * 10 - 1;
  }
};

Layout free_field() { return {60, Site({0, 0}, {650, 450}), 100, Counting::free}; }

std::vector<Design> path_of(const std::string& name, Problem& problem, std::size_t evaluations,
                            const Keys& keys = {}) {
  Search search(name, problem, 1, keys);
  search.recording = true;
  return search.run_to(evaluations).path;
}

/// To the millimetre, in no order.
std::set<std::pair<long, long>> places_of(const Design& design) {
  std::set<std::pair<long, long>> places;
  for (std::size_t i = 0; i < design.size(); i += 2) {
    places.emplace(std::lround(1000 * design[i]), std::lround(1000 * design[i + 1]));
  }
  return places;
}

Design grid(std::size_t columns, double pitch, std::size_t rows, double gap) {
  Design design;
  for (std::size_t j = 0; j < rows; ++j) {
    for (std::size_t i = 0; i < columns; ++i) {
      design.insert(design.end(), {pitch * static_cast<double>(i), gap * static_cast<double>(j)});
    }
  }
  return design;
}

TEST(Pattern, AFixedCountScalesTheLatticeBothWays) {
  const Layout layout(12, Site({0, 0}, {900, 600}), 100);
  for (const double side : {20.0, 800.0}) {
    const Lattice lattice = fitted({{0, 0}, {side, 0}, {0, side}}, layout);
    // Four columns by three rows.
    EXPECT_GT(lattice.spacing(), 225);
    EXPECT_LE(lattice.spacing(), 300);
  }
  EXPECT_EQ(fitted({{0, 0}, {400, 0}, {0, 400}}, free_field()).spacing(), 400);
}

TEST(Pattern, ALayoutRevealsItsLattice) {
  const Layout layout = free_field();
  const Lattice lattice{{7, 3}, {100, 20}, {-10, 130}};
  const Lattice found = lattice_in(lattice.points_on(layout.site(), 60), layout).value();
  EXPECT_EQ(places_of(found.points_on(layout.site(), 60)),
            places_of(lattice.points_on(layout.site(), 60)));
  EXPECT_FALSE(lattice_in(grid(5, 100, 1, 0), layout));
}

TEST(Goldman, StartsFromAShortAndAMiddlingVectorAndThenTurnsTheFirst) {
  Meadow meadow(free_field());
  const std::vector<Design> path = path_of("goldman-lattice", meadow, 2);
  const double middling = 100 * (1 + 4 * 32.0 / 63);
  EXPECT_EQ(places_of(path[0]), places_of(grid(3, middling, 5, 100)));
  // At 0 degrees the vectors are parallel, and at 10 three of the first are 53 m from the second.
  const Lattice turned{{0, 0}, polar(100, std::numbers::pi / 9), {middling, 0}};
  EXPECT_EQ(places_of(path[1]), places_of(turned.points_on(meadow.layout()->site(), 60)));
}

TEST(Goldman, DropsTheWeakestPointsDownToTheEconomicCount) {
  SteppedOrchard orchard(free_field());
  const std::vector<Design> path = path_of("goldman-lattice", orchard, 2);
  ASSERT_EQ(path[0].size(), 2 * 15);
  ASSERT_EQ(path[1].size(), 2 * 9);
  const std::unique_ptr<MoveModel> model = orchard.move_model();
  std::vector<double> objectives(1);
  model->start(path[0], objectives);
  const std::vector<double> shares = model->shares();
  double weakest_kept = HUGE_VAL;
  double strongest_dropped = -HUGE_VAL;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const auto place = *places_of({path[0][2 * i], path[0][2 * i + 1]}).begin();
    if (places_of(path[1]).contains(place)) {
      weakest_kept = std::min(weakest_kept, shares[i]);
    } else {
      strongest_dropped = std::max(strongest_dropped, shares[i]);
    }
  }
  EXPECT_GE(weakest_kept, strongest_dropped);
}

TEST(LatticeCmaEs, ProposesOnlyRectangularGrids) {
  Meadow meadow(free_field());
  for (const Design& design : path_of("lattice-cma-es", meadow, 100)) {
    const Lattice lattice = lattice_in(design, *meadow.layout()).value();
    EXPECT_NEAR(lattice.first.x * lattice.second.x + lattice.first.y * lattice.second.y, 0, 1e-6);
    EXPECT_EQ(places_of(lattice.points_on(meadow.layout()->site(), 60)), places_of(design));
  }
}

TEST(SequenceModel, DrawsInProportionToTheRewards) {
  SequenceModel model(2, 3);
  for (int i = 0; i < 8; ++i) model.reward({{0, 1, 2}, {1, 0, 0}});
  Random random(1);
  double from_zero = 0;
  double rewarded = 0;
  for (int i = 0; i < 20'000; ++i) {
    const std::vector<SequenceModel::Link> sequence = model.draw(random);
    if (sequence[0].previous != 0) continue;
    ++from_zero;
    if (sequence.size() > 1 && sequence[0].heuristic == 1 && sequence[0].setting == 2) ++rewarded;
  }
  // The transition has 9 of 10 points, the setting 9 of 11, and going on 9 of 10.
  EXPECT_NEAR(rewarded / from_zero, 0.9 * 9 / 11 * 0.9, 0.015);
}

TEST(Sshh, StartsFromTheDensestRowsAndShiftsThemRoundTheSite) {
  Meadow meadow(Layout(60, Site({0, 0}, {450.5, 260}), 100, Counting::free));
  Search search("sshh", meadow, 1);
  search.recording = true;
  EXPECT_EQ(places_of(search.run_to(1).path[0]), places_of(grid(5, 100, 3, 100)));

  // A migrant with X = 88, Y = 96 and S = 64 cells of 1.25 m, on a site 361 cells wide.
  const Lattice lattice{{0, 0}, {110, 0}, {80, 120}};
  ASSERT_TRUE(search.immigrate({lattice.points_on(meadow.layout()->site(), 60), {-1e9}, 0}));
  // The last row's fourth point comes back in the west. A fifth would be 11.25 m from the first.
  EXPECT_EQ(places_of(search.run_to(2).path[1]),
            places_of({0,   0,   110, 0,   220, 0,   330, 0,   440, 0,   80,  120,   190,
                       120, 300, 120, 410, 120, 160, 240, 270, 240, 380, 240, 38.75, 240}));
}

TEST(GridGa, StartsHalfFullAndFlipsOneBitInTwenty) {
  Meadow meadow(Layout(120, Site({0, 0}, {950, 950}), 100, Counting::free));
  const std::vector<Design> path = path_of("grid-ga", meadow, 200, {{"crossover_rate", 0.0}});
  const auto cells = places_of(grid(10, 100, 10, 100));
  double points = 0;
  double flips = 0;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const auto places = places_of(path[i]);
    ASSERT_THAT(places, ::testing::IsSubsetOf(cells));
    if (i < 20) {
      points += static_cast<double>(places.size());
      continue;
    }
    std::size_t fewest = cells.size();
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      auto either = places_of(path[earlier]);
      const std::size_t own = either.size();
      either.insert(places.begin(), places.end());
      fewest = std::min(fewest, 2 * either.size() - own - places.size());
    }
    flips += static_cast<double>(fewest);
  }
  EXPECT_NEAR(points / 20, 50, 4);
  EXPECT_NEAR(flips / 180, 5, 0.5);
}

TEST(GridGa, ExplainsATournamentThatLeavesOneParent) {
  Meadow meadow(free_field());
  EXPECT_THAT(input_error_of([&] {
                make_algorithm("grid-ga", {{"tournament", 11}}, meadow);
              }),
              ::testing::HasSubstr("'population' must be at least twice 'tournament'"));
}

TEST(PairSurrogate, TakesThePapersEvaluationsAndPredictsAPairwiseModel) {
  const Site site = Site({0, 0}, {1200, 900}).without({rectangle({300, 200}, {500, 600})});
  Meadow meadow(Layout(200, site, 100, Counting::free));
  std::size_t evaluations = 0;
  Evaluator evaluator(meadow, [&](const Solution&, Evaluator::Kind) { ++evaluations; });
  Random random(1);
  PairSurrogate surrogate(meadow);
  while (!surrogate.is_complete()) {
    evaluator.set_room(1);
    surrogate.probe(evaluator, random);
  }
  EXPECT_EQ(evaluations, 1 + 1260);
  for (const Point offset : {Point{100, 0}, {-170, -93}, {250, 160}, {-30, 120}, {400, 200}}) {
    EXPECT_NEAR(surrogate.pair_loss(offset), Meadow::loss({}, offset), 1e-4);
  }
  for (const Lattice& lattice :
       {Lattice{{0, 0}, {101, 0}, {0, 101}}, Lattice{{5, 9}, {90, 60}, {-200, 35}},
        Lattice{{0, 0}, {-40, 330}, {60, 280}}}) {
    const Design points = lattice.points_on(site, 200);
    EXPECT_NEAR(surrogate.yield(lattice, points), -evaluated(meadow, points).costs[0], 0.01);
  }
}

TEST(ThreeStageMde, TheSurrogateImprovesLatticesBeforeTheyAreScored) {
  Meadow meadow(Layout(30, Site({0, 0}, {700, 700}), 100, Counting::partial));
  const auto first_lattices = [&](int steps) {
    return median_of(5, [&](std::uint64_t seed) {
      return -Search("3s-mde", meadow, seed, {{"start_steps", steps}}).run_to(1266).best.costs[0];
    });
  };
  EXPECT_GT(first_lattices(500), first_lattices(0) + 0.3);
}

TEST(ThreeStageMde, RefinesAMigrantByNudgingDistantPointsTogether) {
  Orchard orchard(Layout(64, Site({-50, -50}, {1150, 1150}), 50, Counting::partial));
  Search search("3s-mde", orchard, 1, {{"starts", 1}, {"trials", 0}});
  Solution migrant = evaluated(orchard, grid(8, 150, 8, 150));
  ASSERT_TRUE(search.immigrate(migrant));
  const Design base = search.run_to(1262).emigrants(1).at(0).design;
  const double before = search.emigrants(1).at(0).costs[0];
  search.recording = true;
  const std::vector<Design> path = search.run_to(1264).path;
  EXPECT_EQ(path[0], base);
  EXPECT_THAT(path[1], Pointwise(DoubleNear(50 * 6.25 / 308), base));
  std::size_t moved = 0;
  for (std::size_t i = 0; i < 64; ++i) moved += path[1][2 * i] != base[2 * i] ? 1 : 0;
  // One in each square of 300 m.
  EXPECT_THAT(moved, ::testing::AllOf(::testing::Ge(12), ::testing::Le(25)));
  EXPECT_LT(search.run_to(1400).best.costs[0], before);
}

TEST(Competition, EachBeatsRandomSearch) {
  Meadow meadow(Layout(24, Site({0, 0}, {750, 750}), 100, Counting::partial));
  const auto yield_of = [&](const char* name) {
    return median_of(3, [&](std::uint64_t seed) {
      return -Search(name, meadow, seed).run_to(2000).best.costs[0];
    });
  };
  Random random(1);
  double chance = 0;
  for (int i = 0; i < 2000; ++i) {
    chance = std::max(chance, -evaluated(meadow, meadow.random_design(random)).costs[0]);
  }
  for (const char* name : {"3s-mde", "lattice-cma-es", "sshh", "goldman-lattice", "grid-ga"}) {
    EXPECT_GT(yield_of(name), chance) << name;
  }
}

TEST(Competition, FillsACrowdedSiteAndKeepsAMigrantsOtherVariables) {
  // A square grid holds only 16.
  Huddle huddle(Layout(18, Site({0, 0}, {180, 180}), 50));
  for (const char* name : {"lattice-cma-es", "sshh", "goldman-lattice", "grid-ga"}) {
    Search search(name, huddle, 1);
    EXPECT_TRUE(search.run_to(20).best.feasible()) << name;
    Solution migrant = search.best;
    migrant.design.back() = 123;
    migrant.costs[0] = -1;
    ASSERT_TRUE(search.immigrate(migrant));
    search.recording = true;
    EXPECT_EQ(search.run_to(60).path.back().back(), 123) << name;
  }
}

}  // namespace
}  // namespace skerry::testing
