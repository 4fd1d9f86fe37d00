#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "islands/harness.hpp"
#include "layout/farm/cooling.hpp"
#include "layout/farm/hops.hpp"
#include "layout/farm/lattice_genes.hpp"
#include "layout/farm/pairwise_annealer.hpp"
#include "layout/farm/relocation.hpp"

namespace skerry::testing {
namespace {

/// An orchard in other units, whose costs step up at every tenth point.
class Estate : public Orchard {
 public:
  Estate(const Layout& layout, double scale) : Orchard(layout), scale_(scale) {}

  double approximate(std::span<const double> design, const Approximation& approximation,
                     std::span<double> objectives, std::span<double> gradient) override {
    widenings.push_back(approximation.widening);
    const double violation = Orchard::approximate(design, approximation, objectives, gradient);
    objectives[0] *= scale_;
    return violation;
  }

  [[nodiscard]] std::size_t economic_count(std::size_t count) const override {
    return count < 9 ? count : count - (count + 1) % 10;
  }

  std::vector<double> widenings;

 private:
  double scale_;
};

RC_GTEST_PROP(LatticeGenes, GiveFeasibleLayoutsOfAWantedCount, (std::uint64_t seed, bool is_free)) {
  const Layout layout(60, Site::circle({5e5, 6e6}, 400), 50,
                      is_free ? Counting::free : Counting::partial);
  const Estate estate(layout, 1);
  const LatticeGenes genes(estate, {.irregular = 0.5});
  Random random(seed);
  const Design points = genes.points(LatticeGenes::mutated(genes.sampled(random), random));
  RC_PRE(!points.empty());
  RC_ASSERT(layout.violation(points) == 0);
  const std::size_t count = points.size() / 2;
  RC_ASSERT(count == (is_free ? estate.economic_count(count) : 60));
}

RC_GTEST_PROP(LatticeGenes, FittedRowsLieOnTwoOppositeSidesOfATurnedSite, (std::uint64_t seed)) {
  // Its sides run along (3, 4) and (-4, 3), and are 1,000 and 750 m long.
  const Orchard orchard(
      Layout(60, Site({{{{0, 0}, {600, 800}, {0, 1250}, {-600, 450}}}}), 50, Counting::partial));
  const LatticeGenes genes(orchard, {.fitted = 1});
  Random random(seed);
  const Design points = genes.points(LatticeGenes::mutated(genes.sampled(random), random));
  RC_PRE(!points.empty());
  RC_ASSERT(orchard.layout()->violation(points) == 0);
  const auto count_on = [&](Point axis, double metres) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < 60; ++i) {
      count +=
          std::abs(axis.x * points[2 * i] + axis.y * points[2 * i + 1] - metres) < 1e-3 ? 1 : 0;
    }
    return count;
  };
  const std::size_t on_ends = std::min(count_on({0.6, 0.8}, 0), count_on({0.6, 0.8}, 1000));
  const std::size_t on_sides = std::min(count_on({-0.8, 0.6}, 0), count_on({-0.8, 0.6}, 750));
  RC_ASSERT(std::max(on_ends, on_sides) >= 3U);
}

TEST(LatticeGenes, HoldAMigrantsLattice) {
  const Orchard orchard(square(400, 1000, Counting::free));
  const LatticeGenes genes(orchard, {});
  const Lattice lattice{{480, 530}, {-50, -30}, {45, -70}};
  const Design points = genes.points(genes.encoded(lattice));
  const Design expected = lattice.points_on(orchard.layout()->site(), 400);
  ASSERT_GT(expected.size(), 300);
  for (std::size_t i = 0; i < expected.size() / 2; ++i) {
    double nearest = HUGE_VAL;
    for (std::size_t j = 0; j < points.size() / 2; ++j) {
      nearest = std::min(nearest, squared_distance(point_at(expected, i), point_at(points, j)));
    }
    EXPECT_LT(nearest, 1e-12) << i;
  }
}

TEST(DenseLattice, ChoosesACountThatBeatsOthers) {
  const auto best_cost = [](std::size_t count, Counting counting) {
    Orchard orchard(square(count, 800, counting));
    return median_of(3, [&](std::uint64_t seed) {
      return Search("dense-lattice", orchard, seed).run_to(500).best.costs[0];
    });
  };
  const double chosen = best_cost(40, Counting::free);
  EXPECT_LT(chosen, best_cost(6, Counting::partial));
  EXPECT_LT(chosen, best_cost(40, Counting::partial));
}

TEST(LayoutAnneal, TakesTheSamePathInAnyUnits) {
  const auto path = [](double scale) {
    Estate estate(square(12, 1000), scale);
    Search search("layout-anneal", estate, 1, {{"lattices", 20}});
    search.recording = true;
    return search.run_to(6000).path;
  };
  EXPECT_TRUE(path(0x1p-30) == path(0x1p30));
}

TEST(LayoutAnneal, GoesOnWhereNoPointCanMove) {
  Orchard packed(square(4, 50));
  const Solution start = evaluated(packed, {0, 0, 50, 0, 0, 50, 50, 50});
  Search search("layout-anneal", packed, 1, {{"lattices", 1}});
  search.immigrate(start);
  EXPECT_TRUE(search.run_to(300).best.feasible());
}

TEST(Cooling, ClimbsWhileHotAndHardlyAtTheEnd) {
  Orchard orchard(square(15, 1000));
  Random random(1);
  Evaluator evaluator(orchard);
  Cooling cooling(orchard, true);
  cooling.begin(evaluated(orchard, orchard.random_design(random)), 9000, 0.3);
  std::vector<double> climbed(3);
  for (std::size_t trial = 0; cooling.is_busy(); ++trial) {
    const double before = cooling.current().costs[0];
    evaluator.set_room(1);
    cooling.advance(evaluator, random);
    climbed.at(trial / 3000) += std::max(0.0, cooling.current().costs[0] - before);
  }
  EXPECT_GT(climbed[0], 2 * climbed[1]);
  EXPECT_GT(climbed[1], 2 * climbed[2]);
  EXPECT_GT(climbed[2], 0);
}

TEST(Relocation, SendsACrowdedPointToTheFreeCorner) {
  Orchard orchard(square(4, 1000));
  const Solution start = evaluated(orchard, {1000, 1000, 0, 500, 50, 500, 500, 1000});
  const double miss = median_of(9, [&](std::uint64_t seed) {
    Random random(seed);
    Evaluator evaluator(orchard);
    Relocation relocation(orchard, 200);
    relocation.begin(start, 1);
    while (relocation.is_busy()) {
      evaluator.set_room(1);
      relocation.advance(evaluator, random);
    }
    const Design& design = relocation.current().design;
    return std::sqrt(std::min(squared_distance(point_at(design, 1), {1000, 0}),
                              squared_distance(point_at(design, 2), {1000, 0})));
  });
  EXPECT_LT(miss, 50);
}

const Design& finished(PairwiseAnnealer& sketch, Problem& problem, Random& random) {
  Evaluator evaluator(problem);
  while (sketch.is_busy()) {
    evaluator.set_room(1);
    sketch.advance(evaluator, random);
  }
  return sketch.design();
}

TEST(PairwiseAnnealer, FindsTheRowThatThePairsAskFor) {
  Paired paired(square(4, 320));
  const double depth = median_of(5, [&](std::uint64_t seed) {
    Random random(seed);
    PairwiseAnnealer sketch(paired, 20'000, PairTable::Source::together);
    sketch.begin(paired.random_design(random), 4, random);
    const Design& design = finished(sketch, paired, random);
    EXPECT_EQ(paired.layout()->violation(design), 0);
    const auto [south, north] = std::minmax({design[1], design[3], design[5], design[7]});
    return north - south + std::abs(paired.layout()->cable_length(design) - 300);
  });
  EXPECT_LT(depth, 20);
}

TEST(PairwiseAnnealer, MirroredTwinsStayOppositeAndFindTheRowThroughTheMiddle) {
  Paired paired(square(5, 420));
  const double depth = median_of(5, [&](std::uint64_t seed) {
    Random random(seed);
    PairwiseAnnealer sketch(paired, 20'000, PairTable::Source::together);
    EXPECT_TRUE(sketch.begin_mirrored(paired.random_design(random), random));
    const Design& design = finished(sketch, paired, random);
    EXPECT_EQ(paired.layout()->violation(design), 0);
    for (const std::size_t i : {0, 1, 4, 5}) EXPECT_NEAR(design[i] + design[i + 2], 420, 1e-6);
    return std::abs(design[1] - 210) + std::abs(design[5] - 210) +
           std::abs(paired.layout()->cable_length(design) - 400);
  });
  EXPECT_LT(depth, 20);

  Paired wedge(Layout(6, Site({{{{0, 0}, {900, 0}, {0, 900}}}}), 50, Counting::partial));
  Random random(1);
  PairwiseAnnealer sketch(wedge, 100, PairTable::Source::together);
  EXPECT_FALSE(sketch.begin_mirrored(wedge.random_design(random), random));
  EXPECT_FALSE(sketch.is_busy());
}

TEST(PairTable, ATiltWeighsAPairByItsDistance) {
  struct Level : Orchard {
    using Orchard::Orchard;
    [[nodiscard]] double pair_gain(double /*east*/, double /*north*/) const override {
      return 0.01;
    }
  } level(square(9, 600));
  PairTable table(level, PairTable::Source::together);
  Evaluator evaluator(level);
  while (!table.is_paid()) table.pay(evaluator);
  table.reshape({.ripple = 0.3, .tilt = 0.5});
  PairLookup lookup = table.lookup(Design(18));
  std::fill(lookup.x.begin() + 1, lookup.x.end(), PairLookup::kNowhere);
  for (const double metres : {75.0, 150.0, 450.0}) {
    const auto [x, y] = table.in_cells({0, metres});
    EXPECT_NEAR(lookup.gain_at(x, y, 1), 0.01 * std::sqrt(metres / 150), 1e-7);
  }
}

TEST(PairLookup, InterpolatesABilinearTableExactly) {
  const auto gain = [](float x, float y) { return 1 + x - 2 * y + x * y / 4; };
  std::vector<float> table;
  for (int y = -10; y <= 10; ++y) {
    for (int x = -10; x <= 10; ++x)
      table.push_back(gain(static_cast<float>(x), static_cast<float>(y)));
  }
  PairLookup lookup{table.data(), 10, std::vector(32, PairLookup::kNowhere), std::vector(32, 0.0F),
                    std::vector(32, 1.0F)};
  lookup.x[3] = 2.5;
  lookup.x[17] = -8.25;
  lookup.weights[17] = 0.5;
  lookup.x[31] = 30;  // Beyond the table.
  EXPECT_NEAR(lookup.gain_at(1, 3.5, 3.8F), gain(-1.5, 3.5) + gain(9.25, 3.5) / 2, 1e-5);
  EXPECT_EQ(lookup.gain_at(1, 3.5, 3.81F), -HUGE_VALF);
}

TEST(Relocate, NarrowsTheWakesBeforeItTakesAResult) {
  Estate estate(square(6, 1000), 1);
  Search search("relocate", estate, 1, {{"lattices", 0}, {"widening", 2.0}});
  while (search.best.failed()) search.run_to(search.evaluations + 1);
  std::vector<double>& seen = estate.widenings;
  seen.erase(std::unique(seen.begin(), seen.end()), seen.end());
  using ::testing::DoubleEq;
  EXPECT_THAT(seen, ::testing::ElementsAre(2, DoubleEq(1.6), DoubleEq(1.28), DoubleEq(1.024), 1));
}

RC_GTEST_PROP(CrossRegion, TakesUpToHalfOfTheDonorWithItsOwnVariables, (std::uint64_t seed)) {
  const Layout layout(6, Site({0, 0}, {1000, 1000}), 50, Counting::partial, {0});
  Design design;
  Design donor;
  for (int i = 0; i < 6; ++i) {
    layout.add_point(design, {200.0 * i, 500});
    layout.add_point(donor, {200.0 * i, 501});
    donor.back() = 1;
  }
  Random random(seed);
  cross_region(layout, design, donor, random);
  std::vector<std::size_t> taken;
  for (std::size_t i = 0; i < 6; ++i) {
    RC_ASSERT(design[2 * i + 1] - 500 == design[layout.own_start(design, i)]);
    if (design[2 * i + 1] == 501) taken.push_back(i);
  }
  RC_ASSERT(!taken.empty() && taken.size() <= 3U);
  RC_ASSERT(taken.back() - taken.front() + 1 == taken.size());
}

}  // namespace
}  // namespace skerry::testing
