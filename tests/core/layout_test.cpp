#include "skerry/layout.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>

namespace skerry {
namespace {

const Site kSquare({0, 0}, {100, 100});

TEST(Layout, ViolationIsMetresOutsidePlusMetresTooClose) {
  const Layout layout(3, kSquare, 50);
  EXPECT_EQ(layout.violation(std::vector<double>{0, 0, 30, 40, 100, 100}), 0);
  EXPECT_DOUBLE_EQ(layout.violation(std::vector<double>{0, 0, 30, 0, 103, 104}), 20 + 5);
  EXPECT_GT(layout.violation(std::vector<double>{0, 0, std::nextafter(50, 0), 0, 100, 100}), 0);
}

TEST(Layout, MeasuresASquareWithACentreAndALine) {
  const Layout layout(5, kSquare, 1);
  const std::vector<double> square{0, 0, 100, 100, 50, 50, 0, 100, 100, 0};
  EXPECT_DOUBLE_EQ(layout.cable_length(square), 200 * std::sqrt(2));
  EXPECT_DOUBLE_EQ(layout.hull_area(square), 1e4);
  const std::vector<double> line{0, 0, 30, 40, 60, 80, 3, 4, 3, 4};
  EXPECT_DOUBLE_EQ(layout.cable_length(line), 100);
  EXPECT_EQ(layout.hull_area(line), 0);
}

TEST(Layout, CapacityTakesTheBetterOfSquareAndStaggeredRows) {
  EXPECT_EQ(Layout(1, kSquare, 50).capacity(), 9);
  EXPECT_EQ(Layout(1, Site({0, 0}, {475, 434}), 50).capacity(), 11 * 10);
}

TEST(Layout, RepairMovesAClosePairNoMoreThanItMust) {
  std::vector<double> design{30, 50, 70, 50};
  Random random(1);
  Layout(2, kSquare, 50).repair(design, random);
  EXPECT_THAT(design, ::testing::Pointwise(::testing::DoubleNear(1e-6), {25, 50, 75, 50}));
}

RC_GTEST_PROP(Layout, RepairFindsTheOneClosePairAmongHundreds, (std::uint64_t seed)) {
  Random random(seed);
  const Layout layout(400, Site({-70, 30}, {random.uniform(2000, 9000), 2100}), 50);
  std::vector<double> design;
  for (int row = 0; row < 20; ++row) {
    for (int column = 0; column < 20; ++column) {
      design.insert(design.end(), {100.0 * column, 100.0 * row + 100});
    }
  }
  const std::size_t host = random.index(400);
  const double angle = random.uniform(0, 6.3);
  set_point(
      design, (host + 1 + random.index(399)) % 400,
      {design[2 * host] + 49.99 * std::cos(angle), design[2 * host + 1] + 49.99 * std::sin(angle)});
  RC_ASSERT(layout.violation(design) > 0.0);
  layout.repair(design, random);
  RC_ASSERT(layout.violation(design) == 0.0);
}

RC_GTEST_PROP(Layout, RepairReachesFeasibilityUpToCapacityAndThenRests, (std::uint64_t seed)) {
  Random random(seed);
  const Point corner{random.chance(0.5) ? 0 : random.uniform(0, 1e4), 0};
  const Site site(corner, {corner.x + random.uniform(1, 400), random.uniform(1, 400)});
  const double spacing = random.chance(0.5) ? 50 : random.uniform(30, 90);
  const std::size_t capacity = Layout(1, site, spacing).capacity();
  const Layout layout(random.chance(0.3) ? capacity : 1 + random.index(capacity), site, spacing);
  std::vector<double> design(2 * layout.count());
  const double scatter = random.chance(0.2) ? 0 : 300;
  for (double& coordinate : design) coordinate = scatter * random.normal();

  layout.repair(design, random);
  RC_ASSERT(layout.violation(design) == 0.0);
  const std::vector<double> repaired = design;
  layout.repair(design, random);
  RC_ASSERT(design == repaired);
}

}  // namespace
}  // namespace skerry
