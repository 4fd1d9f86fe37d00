#include "buoy/converter.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "buoy/buoy_problem.hpp"
#include "buoy/layer.hpp"
#include "buoy/settings.hpp"
#include "support/input_errors.hpp"

namespace skerry::buoy {
namespace {

using std::numbers::pi;
using ::testing::HasSubstr;
using Keys = std::map<std::string, Value>;
using Numbers = std::vector<double>;

std::unique_ptr<Problem> buoy_problem(Keys keys = {}) {
  keys.emplace("climate", "perth-like");
  keys.emplace("objectives", std::vector<std::string>{"power", "cost_of_energy"});
  Options options(keys);
  return buoy_entry().make(options);
}

Numbers scores(Problem& problem, const Design& design) {
  Numbers values(problem.objectives().size());
  problem.evaluate(design, values);
  return values;
}

double metric(const Report& report, std::string_view name) {
  for (const Metric& found : report.metrics) {
    if (found.name == name) return found.values.at(0);
  }
  return NAN;
}

std::vector<Coefficients> at_one_frequency(const Cylinder& cylinder, double omega) {
  return CylinderSolver({}, {omega}, BuoySettings().resolution()).solve(cylinder);
}

TEST(BuoyTethers, MeetTheBottomOrTheWallAndAimAtTheCentreWhenTheAnglesAreEqual) {
  const Tethers bottom({10, 8}, {}, pi / 4, pi / 4, 3e6);
  EXPECT_NEAR(bottom.length, 40 * std::numbers::sqrt2, 1e-12);
  EXPECT_NEAR(bottom.pretension, 1e6 * std::numbers::sqrt2, 1e-6);
  EXPECT_NEAR(bottom.stretch.pitch, 0, 1e-12);
  const Tethers wall({10, 8}, {}, 0, pi / 2, 3e6);
  EXPECT_NEAR(wall.length, 44, 1e-12);
  EXPECT_NEAR(wall.stretch.pitch, -10, 1e-12);
  EXPECT_NEAR(wall.restoring.surge, 3e6 / 44, 1e-6);  // A pendulum.
}

// Budal and Falnes 1975: the wave's power in a crest of length 1/k.
TEST(BuoyConverter, TunedHeaveAbsorbsThePointAbsorbersLimit) {
  const Cylinder cylinder{10, 5};
  const Water water;
  const double omega = 0.6;
  const std::vector<Coefficients> at = at_one_frequency(cylinder, omega);
  const Converter converter(cylinder, water, {.drag = {}}, 0, 0);
  const Pto tuned{omega * omega * (converter.mass() + at[0].added_mass.heave) / 3,
                  at[0].damping.heave / 3};
  const double k = Layer{water.depth, omega * omega / kGravity}.travelling().wavenumber;
  const double flux = water.density * kGravity * omega / (4 * k) *
                      (1 + 2 * k * water.depth / std::sinh(2 * k * water.depth));
  EXPECT_NEAR(converter.respond(at, Numbers{1}, tuned).power / (flux / k), 1, 1e-9);
}

// At resonance with no other damping, the force's amplitude F is b √2 σ, and b is c sqrt(8/π) σ.
TEST(BuoyConverter, DragAloneLimitsAResonanceAsTheClosedFormSays) {
  const Converter converter({10, 5}, {}, {.drag = {0, 1.2, 0}}, 0, 0);
  const std::vector<Coefficients> at{{1, {}, {}, {0, 4e5, 0}}};
  const double quadratic = 0.5 * 1025 * 1.2 * pi * 100;
  const Response response = converter.respond(at, Numbers{1}, {converter.mass() / 3, 1e-3});
  EXPECT_NEAR(response.speed.heave / std::sqrt(4e5 * std::sqrt(pi) / (4 * quadratic)), 1, 1e-5);
}

TEST(BuoyProblem, ScoresDependOnTheDesignAloneAndNeverFailWithinTheBounds) {
  const Keys keys{{"pto", "per-sea"}};
  const auto used = buoy_problem(keys);
  Random random(1);
  Design last = used->random_design(random);
  for (int trial = 0; trial < 200; ++trial) {
    Design design = used->random_design(random);
    for (std::size_t j = 0; j < design.size(); ++j) {
      const Variable& variable = used->variables()[j];
      if (random.chance(0.3)) design[j] = random.chance(0.5) ? variable.lower : variable.upper;
      if (random.chance(0.5)) design[j] = last[j];
    }
    const Numbers found = scores(*used, last = design);
    ASSERT_TRUE(found[0] > 0 && std::isfinite(found[1]));
    ASSERT_EQ(found, scores(*buoy_problem(keys), design));
    if (trial % 50 == 0) {
      ASSERT_EQ(used->report(design).objectives, found);
    }
  }
}

TEST(BuoyProblem, OneSettingForEachSeaEqualsASharedOneWhenTheyAreTheSame) {
  Design design{12, 4, 40, 60, 6, 5.5};
  const Numbers shared = scores(*buoy_problem(), design);
  const auto tuned = buoy_problem({{"pto", "per-sea"}});
  while (design.size() < tuned->variables().size()) design.insert(design.end(), {6, 5.5});
  EXPECT_EQ(scores(*tuned, design), shared);
  design.back() = 4;
  EXPECT_LT(scores(*tuned, design)[0], shared[0]);
}

TEST(BuoyProblem, ConstraintsApplyOnlyWhenAskedFor) {
  const Design lively{10, 2, 12, 10, 5.8, 5.7};
  const Report free = buoy_problem()->report(lively);
  EXPECT_EQ(free.violation, 0);
  EXPECT_NEAR(metric(free, "fine_power") / free.objectives[0], 1, 1e-3);
  const Report taut = buoy_problem({{"keep_taut", true}})->report(lively);
  EXPECT_DOUBLE_EQ(taut.violation, -metric(free, "least_force") / metric(free, "pretension"));
  EXPECT_THAT(taut.faults, ::testing::ElementsAre(HasSubstr("slack")));
  const Report submerged = buoy_problem({{"keep_submerged", true}})->report(lively);
  EXPECT_DOUBLE_EQ(submerged.violation, -metric(free, "least_cover") / 2);
  EXPECT_THAT(submerged.faults, ::testing::ElementsAre(HasSubstr("rim")));
}

TEST(BuoyProblem, ADesignOutsideTheBoundsIsInfeasibleAndAnImpossibleOneHasNoScore) {
  const auto problem = buoy_problem();
  const Report wide = problem->report(Design{25, 4, 40, 60, 6, 5.5});
  EXPECT_GT(wide.objectives[0], 0);
  EXPECT_EQ(wide.violation, 5);
  for (const Design& design : {Design{0, 4, 40, 60, 6, 5}, Design{9, 48, 40, 60, 6, 5},
                               Design{9, 4, 90, 60, 6, 5}, Design{9, 4, 40, 120, 6, 5}}) {
    const Report report = problem->report(design);
    EXPECT_TRUE(std::isnan(report.objectives[0]));
    EXPECT_GT(report.violation, 0);
    EXPECT_THAT(report.faults.back(), HasSubstr("the cylinder needs"));
  }
}

TEST(BuoySettings, RefuseBoundsThatMakeNoSense) {
  const auto error_of = [](const Keys& keys) {
    return testing::input_error_of([&] { buoy_problem(keys); });
  };
  EXPECT_THAT(error_of({{"radius", Numbers{20, 5}}}), HasSubstr("as in [5, 20]"));
  EXPECT_THAT(error_of({{"damping", Numbers{1, 2, 3}}}), HasSubstr("'damping' must be its least"));
  EXPECT_THAT(error_of({{"water_depth", 30.0}}), HasSubstr("does not clear the seabed at 30 m"));
  EXPECT_THAT(error_of({{"climate", "albany"}}), HasSubstr("neither built in nor"));
}

}  // namespace
}  // namespace skerry::buoy
