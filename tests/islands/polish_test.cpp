#include <gtest/gtest.h>

#include "islands/harness.hpp"

namespace skerry::testing {
namespace {

/// Points drawn to one place: the sum of their squared distances from it.
class Gather : public Smooth {
 public:
  Gather(std::size_t count, Point goal)
      : Smooth(std::vector<Variable>(2 * count, {"x", 0, 600}), {{"cost"}}),
        layout_(count, Site({0, 0}, {600, 600}), 50),
        goal_(goal) {}

  double evaluate_with_gradient(std::span<const double> design, std::span<double> objectives,
                                std::span<double> gradient) override {
    objectives[0] = 0;
    for (std::size_t i = 0; i < layout_.count(); ++i) {
      const Point point = point_at(design, i);
      objectives[0] += squared_distance(point, goal_);
      set_point(gradient, i, {2 * (point.x - goal_.x), 2 * (point.y - goal_.y)});
    }
    EXPECT_EQ(layout_.violation(design), 0);
    return 0;
  }
  [[nodiscard]] const Layout* layout() const override { return &layout_; }

 private:
  Layout layout_;
  Point goal_;
};

double polished(Problem& problem, std::size_t evaluations) {
  return median_of(7, [&](std::uint64_t seed) {
    return Search("polish", problem, seed).run_to(evaluations).best.costs[0];
  });
}

TEST(Polish, PacksPointsIntoAHexagonWithoutEverBreakingTheSpacing) {
  Gather problem(7, {300, 300});
  EXPECT_NEAR(polished(problem, 1500), 6 * 50 * 50, 0.1);
}

TEST(Polish, SlidesPointsAlongTheSitesEdge) {
  // Two points on the edge, 25 m either side of a goal that lies 100 m beyond it.
  Gather problem(2, {300, -100});
  EXPECT_NEAR(polished(problem, 100), 2 * (100 * 100 + 25 * 25), 0.1);
}

TEST(Polish, ConvergesLikeAQuasiNewtonMethod) {
  // Steepest descent needs tens of thousands of steps for this.
  const auto problem = function_problem({{"name", "rosenbrock"}, {"dimensions", 10}});
  EXPECT_LT(polished(*problem, 400), 1e-10);
}

}  // namespace
}  // namespace skerry::testing
