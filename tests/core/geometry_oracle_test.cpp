// skerry's own plane geometry against Boost.Geometry's. It is written by hand because it is on the
// hot path, and its last bits steer stored runs.

#include <gtest/gtest.h>

#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/convex_hull.hpp>
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/geometries.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <cmath>
#include <numbers>

#include "skerry/layout.hpp"

namespace skerry {
namespace {

namespace geometry = boost::geometry;
using TheirPoint = geometry::model::d2::point_xy<double>;
using TheirPolygon = geometry::model::polygon<TheirPoint>;

/// A concave ring about the origin, between the two radii.
Ring random_ring(double inner, double outer, Random& random) {
  Ring ring(12 + random.index(30));
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const double turn =
        (static_cast<double>(i) + random.uniform(0, 0.9)) / static_cast<double>(ring.size());
    const double reach = random.uniform(inner, outer);
    ring[i] = {reach * std::cos(2 * std::numbers::pi * turn),
               reach * std::sin(2 * std::numbers::pi * turn)};
  }
  return ring;
}

TEST(BoostGeometry, AgreesOnWhatASiteHoldsAndHowFarOffTheRestIs) {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const Polygon ours{random_ring(400, 1000, random), random_ring(50, 300, random)};
    TheirPolygon theirs;
    theirs.inners().resize(1);
    for (const Point point : ours[0]) theirs.outer().emplace_back(point.x, point.y);
    for (const Point point : ours[1]) theirs.inners()[0].emplace_back(point.x, point.y);
    geometry::correct(theirs);
    const Site site({ours});
    for (int i = 0; i < 100; ++i) {
      const Point point{random.uniform(-1100, 1100), random.uniform(-1100, 1100)};
      const TheirPoint same(point.x, point.y);
      ASSERT_EQ(site.contains(point), geometry::covered_by(same, theirs));
      ASSERT_NEAR(std::sqrt(squared_distance(point, site.nearest(point))),
                  geometry::distance(same, theirs), 1e-4);
    }
  }
}

TEST(BoostGeometry, AgreesOnTheAreaOfAHull) {
  Random random(1);
  for (std::size_t count = 3; count < 100; ++count) {
    Design design(2 * count);
    // On a coarse grid, so that points repeat and lie in lines.
    for (double& value : design) value = static_cast<double>(random.index(12));
    geometry::model::multi_point<TheirPoint> points;
    for (std::size_t i = 0; i < count; ++i) points.emplace_back(design[2 * i], design[2 * i + 1]);
    TheirPolygon hull;
    geometry::convex_hull(points, hull);
    ASSERT_EQ(Layout(count, Site({0, 0}, {11, 11}), 0).hull_area(design), geometry::area(hull));
  }
}

}  // namespace
}  // namespace skerry
