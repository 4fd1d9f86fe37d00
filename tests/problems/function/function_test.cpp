#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cmath>

#include "islands/harness.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::array kScalarNames{"sphere",    "ellipsoid", "rosenbrock",
                                  "rastrigin", "ackley",    "griewank"};

std::vector<double> values_at(const Keys& keys, const Design& design) {
  return evaluated(*function_problem(keys), design).costs;
}

TEST(Function, MatchesPymoo) {
  // From pymoo 0.6.2, with four objectives for DTLZ.
  const std::map<std::string, std::vector<double>> expected{
      {"zdt1", {0.13, 5.763935157666}},
      {"zdt2", {0.13, 6.694476482007}},
      {"zdt3", {0.13, 5.869107366935}},
      {"zdt4", {0.13, 48.21937777292}},
      {"zdt6", {0.9601216394754, 8.925631370847}},
      {"dtlz1", {5.447995001664, 12.71198833722, 0.09125619768281, 122.1429107447}},
      {"dtlz2", {0.007585010906649, 0.003864756091631, 1.083868298995, 0.2244652572301}},
      {"dtlz3", {1.924096415418, 0.9803760909365, 274.9458286281, 56.94030003882}},
      {"dtlz4", {0.6424758980043, 5.201183654917e-53, 0.901361376188, 4.310855794067e-89}},
      {"dtlz5", {0.5146962733253, 0.4843748972743, 0.8217734866812, 0.2244652572301}},
      {"dtlz6", {0.6683208657712, 0.4122778180303, 3.691833706891, 0.781645232402}},
      {"dtlz7", {0.13, 0.995, 0.3, 28.75310948327}},
      {"rosenbrock", {193.5714610625}},
      {"rastrigin", {62.28353977422}},
      {"ackley", {4.058271611402}},
      {"griewank", {0.3422044947094}},
  };
  for (const auto& [name, values] : expected) {
    Keys keys{{"name", name}, {"dimensions", 6}};
    if (values.size() == 4) keys["objective_count"] = 4;
    const std::vector<double> actual = values_at(keys, {0.13, 0.995, 0.3, 0.45, 0.8, 0.62});
    ASSERT_EQ(actual.size(), values.size()) << name;
    for (std::size_t i = 0; i < values.size(); ++i) {
      EXPECT_NEAR(actual[i], values[i], 1e-11 * values[i]) << name;
    }
  }
}

TEST(Function, QuadraticsMatchTheirClosedForms) {
  EXPECT_EQ(values_at({{"name", "sphere"}, {"dimensions", 3}}, {1, -2, 3})[0], 14);
  EXPECT_NEAR(values_at({{"name", "ellipsoid"}, {"dimensions", 3}}, {1, -2, 3})[0], 9'004'001,
              1e-6);
}

TEST(Function, RotationKeepsTheOptimumAndLengthsAndChangesTheRest) {
  const Design point{1, -2, 3, 0.5};
  const auto rotated = [](const char* name, int instance, const Design& design) {
    return values_at({{"name", name}, {"dimensions", 4}, {"rotate", true}, {"instance", instance}},
                     design)[0];
  };
  EXPECT_EQ(rotated("rosenbrock", 1, {1, 1, 1, 1}), 0);
  EXPECT_NEAR(rotated("sphere", 1, point), 14.25, 1e-12);
  EXPECT_EQ(rotated("ellipsoid", 1, point), rotated("ellipsoid", 1, point));
  EXPECT_NE(rotated("ellipsoid", 1, point), rotated("ellipsoid", 2, point));
}

TEST(Function, AShiftMovesTheOptimumWithinTheBox) {
  const auto problem = function_problem({{"name", "sphere"}, {"dimensions", 500}, {"shift", true}});
  Design design(500, 0);
  Design gradient(500);
  double value = 0;
  problem->evaluate_with_gradient(design, {&value, 1}, gradient);
  EXPECT_GT(value, 500);
  for (std::size_t i = 0; i < design.size(); ++i) design[i] = -gradient[i] / 2;
  const Report report = problem->report(design);
  EXPECT_EQ(report.objectives[0], 0);
  EXPECT_EQ(report.violation, 0);
}

TEST(Function, GradientsMatchFiniteDifferences) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed, bool shift, bool rotate) {
    Random random(seed);
    for (const char* name : kScalarNames) {
      const auto problem = function_problem(
          {{"name", name}, {"dimensions", 5}, {"shift", shift}, {"rotate", rotate}});
      const Design design = problem->random_design(random);
      Design gradient(5);
      double value = 0;
      problem->evaluate_with_gradient(design, {&value, 1}, gradient);
      RC_ASSERT(value == evaluated(*problem, design).costs[0]);
      for (std::size_t i = 0; i < design.size(); ++i) {
        const auto moved_by = [&](double step) {
          Design moved = design;
          moved[i] += step;
          return evaluated(*problem, moved).costs[0];
        };
        const double slope = (moved_by(1e-5) - moved_by(-1e-5)) / 2e-5;
        RC_ASSERT(std::abs(gradient[i] - slope) < 1e-6 + 1e-8 * value);
      }
    }
  }));
}

TEST(Function, ObjectivesComeInTheOrderChosen) {
  const Design design(12, 0.3);
  const std::vector<double> all = values_at({{"name", "dtlz2"}}, design);
  EXPECT_EQ(values_at({{"name", "dtlz2"}, {"objectives", "f3,f1"}}, design),
            (std::vector{all[2], all[0]}));
}

TEST(Function, DescribesItself) {
  const auto zdt4 = function_problem({{"name", "zdt4"}});
  EXPECT_EQ(zdt4->variables().front().lower, 0);
  EXPECT_EQ(zdt4->variables().back().lower, -5);
  EXPECT_EQ(zdt4->variables().back().name, "x10");
  EXPECT_FALSE(zdt4->has_gradient());
  EXPECT_EQ(function_problem({{"name", "ackley"}, {"shift", true}})->summary(),
            "ackley of 30 variables, shifted (instance 1)");
}

TEST(Function, ExplainsBadKeys) {
  const std::vector<std::pair<Keys, std::string>> cases{
      {{}, "needs the key 'name'"},
      {{{"name", "zdt5"}}, "'name' cannot be \"zdt5\""},
      {{{"name", "zdt1"}, {"shift", true}}, "'shift' would move the front of zdt1"},
      {{{"name", "dtlz1"}, {"rotate", true}}, "'rotate' would move the front of dtlz1"},
      {{{"name", "zdt1"}, {"objective_count", 3}}, "'objective_count' is for DTLZ"},
      {{{"name", "zdt1"}, {"objectives", "f3"}}, "'objectives' cannot be \"f3\""},
      {{{"name", "dtlz2"}, {"dimensions", 2}}, "dtlz2 needs 'dimensions' of at least 3"},
      {{{"name", "rosenbrock"}, {"dimensions", 1}}, "'dimensions' of at least 2"},
      {{{"name", "sphere"}, {"dimensions", 5000}, {"rotate", true}}, "keep 'dimensions' to 2000"},
  };
  for (const auto& bad : cases) {
    EXPECT_THAT(input_error_of([&] { function_problem(bad.first); }), HasSubstr(bad.second));
  }
}

}  // namespace
}  // namespace skerry::testing
