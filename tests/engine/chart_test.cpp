#include "report/chart.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "skerry/random.hpp"

namespace skerry::plot {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

std::vector<std::string> labels_of(const Scale& scale) {
  std::vector<std::string> labels;
  for (const Tick& tick : scale.ticks()) labels.push_back(tick.label);
  return labels;
}

TEST(Page, TextCannotBecomeMarkup) {
  EXPECT_EQ(escaped("<a href='x'>&\""), "&#60;a href=&#39;x&#39;&#62;&#38;&#34;");
  EXPECT_EQ(escaped("Øy 島 🌊"), "Øy 島 🌊");
  EXPECT_EQ(escaped("a\x01\xE9z\xED\xA0\x80"), "a\uFFFD\uFFFDz\uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(shortened("ØØØØ", 3), "ØØ…");
  EXPECT_EQ(shortened("ØØØ", 3), "ØØØ");

  const std::string name = "<img src=x>";
  Chart chart({.name = name, .categories = {name}}, {name, name, {0, 1}});
  chart.dot({0, 0}, 3, {.tip = name});
  chart.key(name, name);
  Page page(name, name);
  page.add_section(name, figure(chart.svg(), name) + table({name}, {{name}}, {name}) +
                             folded(name, paragraph(name) + preformatted(name)));
  EXPECT_THAT(page.html(), Not(HasSubstr("<img")));
}

TEST(Scale, TicksAreRoundAndTheTitleHasTheirUnit) {
  const Scale power({"power", "W", {3.9e6, 4.3e6}}, 5);
  EXPECT_THAT(labels_of(power), ElementsAre("3.9", "4.0", "4.1", "4.2", "4.3"));
  EXPECT_EQ(power.title(), "power (MW)");
  EXPECT_EQ(Scale({"f", "", {0, 2e-7}}, 5).title(), "f (10⁻⁹)");
  EXPECT_THAT(labels_of(Scale({"x", "m", {-1300, 1300}}, 3)), ElementsAre("−1,000", "0", "1,000"));
  EXPECT_THAT(labels_of(Scale({.range = {0, 2}, .whole = true}, 8)), ElementsAre("0", "1", "2"));
  EXPECT_THAT(labels_of(Scale({.range = {1e-12, 1}, .logarithmic = true}, 3)),
              ElementsAre("10⁻¹²", "10⁻⁹", "10⁻⁶", "10⁻³", "10⁰"));
}

TEST(Scale, AnyRangeGetsAFewDistinctTicksWithinIt) {
  Random random(1, 0);
  for (int trial = 0; trial < 2000; ++trial) {
    const double lower = random.uniform(-1, 1) * std::pow(10.0, random.uniform(-30, 30));
    const double upper = lower + std::abs(lower) * std::pow(10.0, random.uniform(-17, 8));
    const Scale scale({.range = {lower, upper}, .logarithmic = trial % 2 == 0}, 6);
    const std::vector<std::string> labels = labels_of(scale);
    ASSERT_GE(labels.size(), 2U) << lower << " to " << upper;
    ASSERT_LE(labels.size(), 11U) << lower << " to " << upper;
    ASSERT_EQ(std::set(labels.begin(), labels.end()).size(), labels.size());
    for (const Tick& tick : scale.ticks()) ASSERT_NEAR(scale.share(tick.value), 0.5, 0.501);
  }
}

TEST(Chart, AMapHasOneScale) {
  const Chart chart({.range = {0, 3000}}, {.range = {500, 600}}, {.is_map = true});
  const Point from = chart.pixel({0, 500});
  const Point to = chart.pixel({100, 600});
  EXPECT_GT(to.x, from.x);
  EXPECT_NEAR(to.x - from.x, from.y - to.y, 1e-9);
}

TEST(Chart, ValuesThatAreNoNumbersLeaveNoTrace) {
  Chart chart({}, {.range = {1, 10}, .logarithmic = true});
  const std::vector<Point> points{{0, 1}, {0.5, NAN}, {0.7, -1}, {1, INFINITY}};
  chart.steps(points, {.stroke = kInk});
  chart.band(points, points, {.fill = kInk});
  chart.dot(points[1], 3, {});
  EXPECT_THAT(chart.svg().source, Not(testing::ContainsRegex("nan|inf")));
}

}  // namespace
}  // namespace skerry::plot
