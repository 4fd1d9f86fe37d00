#include <gtest/gtest.h>

#include <cmath>

#include "report/drawing.hpp"
#include "report/graph_layout.hpp"
#include "report/landscape.hpp"
#include "skerry/indicators.hpp"
#include "skerry/layout.hpp"
#include "statistics/grid_volume.hpp"

namespace skerry {
namespace {

/// Points that gain by lying east, with no drawing and no move model of their own.
class Eastward final : public Problem {
 public:
  explicit Eastward(Layout layout)
      : Problem(point_variables(layout), {{"east", Sense::maximise, "m"}}),
        layout_(std::move(layout)) {}

  double evaluate(std::span<const double> design, std::span<double> values) override {
    values[0] = 0;
    for (std::size_t i = 0; i < layout_.count(); ++i) values[0] += point_at(design, i).x;
    return layout_.violation(design);
  }
  [[nodiscard]] const Layout* layout() const override { return &layout_; }

 private:
  Layout layout_;
};

double length_of(const Picture::Link& link, const Picture& picture) {
  return std::sqrt(squared_distance(picture.nodes[link.from].place, picture.nodes[link.to].place));
}

TEST(Picture, ASiteKeepsItsHolesAndZones) {
  Polygon framed = rectangle({0, 0}, {9, 9});
  framed.push_back({{1, 1}, {2, 1}, {1, 2}});
  const Ground ground = Site({framed}).without({rectangle({4, 4}, {5, 6})}).ground();
  ASSERT_EQ(ground.regions.size(), 1U);
  ASSERT_EQ(ground.regions[0].size(), 2U);
  EXPECT_EQ(ground.regions[0][0].size(), 4U);
  EXPECT_EQ(ground.regions[0][1].size(), 3U);
  EXPECT_EQ(ground.exclusions.at(0).at(0).at(2).y, 6);

  const Ground round = Site::circle({10, 20}, 5).ground();
  for (const Point point : round.regions.at(0).at(0)) {
    EXPECT_NEAR(squared_distance(point, {10, 20}), 25, 1e-4);
  }
}

TEST(Picture, AnyLayoutIsDrawnWithTheCableThatItIsChargedFor) {
  Random random(1);
  for (const std::size_t count : {1, 2, 7, 60}) {
    Eastward problem(Layout(count, Site({0, 0}, {100, 50}), 1));
    const Result result{problem.random_design(random), {}};
    const Picture picture = pictures_of(problem, {&result, 1}).at(0);
    ASSERT_EQ(picture.nodes.size(), count);
    EXPECT_EQ(picture.nodes.back().place.x, point_at(result.design, count - 1).x);
    double cable = 0;
    for (const Picture::Link& link : picture.links) cable += length_of(link, picture);
    EXPECT_NEAR(cable, problem.layout()->cable_length(result.design), 1e-9);
  }
}

TEST(Placement, AGridWithNoCoordinatesUnfolds) {
  constexpr std::size_t kSide = 8;
  Picture picture;
  picture.nodes.resize(kSide * kSide + 1);  // The last is joined to nothing.
  for (std::size_t i = 0; i < kSide * kSide; ++i) {
    if (i % kSide > 0) picture.links.push_back({i - 1, i});
    if (i >= kSide) picture.links.push_back({i - kSide, i});
  }
  place_nodes({&picture, 1});
  for (const Picture::Link& link : picture.links) EXPECT_NEAR(length_of(link, picture), 1.1, 0.3);
  for (std::size_t i = 0; i < picture.nodes.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) ASSERT_GT(length_of({i, j}, picture), 0.7);
  }
}

TEST(Placement, ANodeWithoutCoordinatesGoesBetweenItsNeighbours) {
  Picture picture;
  picture.nodes = {{{0, 0}}, {}, {{80, 0}}};
  picture.links = {{0, 1}, {1, 2}};
  place_nodes({&picture, 1});
  EXPECT_LT(squared_distance(picture.nodes[1].place, {40, 0}), 4);
  EXPECT_EQ(picture.nodes[2].place.x, 80);
}

TEST(GridVolume, IsJustBelowTheExactHypervolume) {
  Random random(1);
  for (const auto& [objectives, slack] : {std::pair{2U, 1.0 / 1024}, {3U, 2.0 / 64}}) {
    GridVolume grid(objectives);
    std::vector<Costs> points;
    while (points.size() < 120) {
      Costs& point = points.emplace_back(objectives);
      for (double& cost : point) cost = random.uniform(0, 1.2);
      grid.add(point);
      if (points.size() % 10 != 0) continue;
      const double exact = hypervolume(points, Costs(objectives, 1));
      EXPECT_LE(grid.volume(), exact + 1e-12);
      EXPECT_GE(grid.volume(), exact - slack);
    }
  }
}

TEST(Landscape, ScoresEachFreeCellWithoutAMoveModel) {
  Eastward problem(Layout(2, Site({0, 0}, {40, 20}), 3));
  const Landscape landscape(problem, {35, 5, 2, 2}, 1, 4);
  EXPECT_EQ(landscape.csv(),
            "x,y,east,violation\n5,5,40,0\n15,5,50,0\n25,5,60,0\n35,5,,\n"
            "5,15,40,0\n15,15,50,0\n25,15,60,0\n35,15,70,0\n");
  EXPECT_EQ(landscape.present(0), 37);
  EXPECT_EQ(landscape.best_cell(0), 7U);
}

}  // namespace
}  // namespace skerry
