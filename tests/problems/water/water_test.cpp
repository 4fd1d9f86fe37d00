#include <fmt/format.h>
#include <gtest/gtest.h>
#include <hwy/targets.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <sstream>

#include "islands/harness.hpp"
#include "water/hydraulics/forest.hpp"
#include "water/search/linear_model.hpp"
#include "water/search/searches.hpp"
#include "water/search/sharing.hpp"
#include "water/search/split_pipes.hpp"
#include "water/water_problem.hpp"

namespace skerry::water {
namespace {

using testing::evaluated;
using testing::Keys;

const std::string kCatalogue = "diameter,cost\n100,10\n150,17\n200,26\n300,50\n";

/// Keys that name files hold the files' text.
std::unique_ptr<WaterProblem> problem_of(const std::string& network, Keys keys = {}) {
  keys.insert({{"network", network}, {"catalogue", kCatalogue}, {"min_pressure", 30}});
  std::map<std::string, Options::Given> given;
  for (const auto& [key, value] : keys) given[key] = {value, {}};
  Options options("", {}, given, [](const std::string& text, const Origin& /*origin*/) {
    return Options::LoadedFile{{"file", text}, "file"};
  });
  return std::make_unique<WaterProblem>(read_settings<WaterProblem::Settings>(options));
}

/// A random tree on two reservoirs, and `chords` more pipes, some parallel to others. Small
/// demands bring laminar and transitional flows.
std::string random_network(Random& random, std::size_t junctions, std::size_t chords,
                           const std::string& formula) {
  const std::map<std::string, double> roughness{{"H-W", 120}, {"D-W", 0.1}, {"C-M", 0.011}};
  std::ostringstream text;
  text << "[OPTIONS]\nUnits LPS\nHeadloss " << formula
       << "\n[RESERVOIRS]\n0 80\n1 76\n[JUNCTIONS]\n";
  for (std::size_t i = 2; i < junctions + 2; ++i) {
    text << i << ' ' << random.uniform(10, 40) << ' '
         << random.uniform(0, random.chance(0.3) ? 0.5 : 15) << '\n';
  }
  text << "[PIPES]\n";
  for (std::size_t k = 0; k < junctions + chords; ++k) {
    const std::size_t node = k < junctions ? k + 2 : 1 + random.index(junctions + 1);
    const std::size_t other = random.index(node);
    const bool turned = random.chance(0.5);
    text << 'p' << k << ' ' << (turned ? node : other) << ' ' << (turned ? other : node) << ' '
         << random.uniform(100, 900) << " 150 " << roughness.at(formula) << ' '
         << (random.chance(0.2) ? 3 : 0) << '\n';
  }
  return text.str();
}

std::vector<double> heads_of(Problem& problem, const Design& design) {
  for (const Metric& metric : problem.report(design).metrics) {
    if (metric.name == "heads") return metric.values;
  }
  return {};
}

Solution cheapest_of_all(Problem& problem) {
  const std::size_t pipes = problem.variables().size();
  Solution best;
  for (std::size_t code = 0; code < (std::size_t{1} << (2 * pipes)); ++code) {
    Design design(pipes);
    for (std::size_t i = 0; i < pipes; ++i) design[i] = static_cast<double>((code >> (2 * i)) & 3U);
    best = std::min(best, evaluated(problem, design), better);
  }
  return best;
}

RC_GTEST_PROP(LoopSolver, AgreesWithTheGradientSolverOnEveryInstructionSet, (std::uint64_t seed)) {
  Random random(seed);
  const std::string network = random_network(random, 1 + random.index(25), random.index(12),
                                             *rc::gen::element("H-W", "D-W", "C-M"));
  Keys keys;
  if (random.chance(0.5)) keys["decisions"] = std::string("pipe\np0\n");
  const auto by_loops = problem_of(network, keys);
  keys["solver"] = std::string("gradient");
  const auto general = problem_of(network, keys);
  const Design design = by_loops->random_design(random);
  const std::vector<double> expected = heads_of(*general, design);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    const std::vector<double> heads = heads_of(*by_loops, design);
    // The loop solver must have done it, and not passed it on.
    Hydraulics own(by_loops->sizing().network);
    LoopSolver(by_loops->sizing(), by_loops->scorer().loops()->model())
        .solve(by_loops->scorer().designs(), 0, own);
    hwy::SetSupportedTargetsForTest(0);
    RC_ASSERT(own.converged[0]);
    for (std::size_t i = 0; i < heads.size(); ++i)
      RC_ASSERT(std::abs(heads[i] - expected.at(i)) < 1e-5);
  }
}

RC_GTEST_PROP(LoopSolver, GivesADesignTheSameBitsWhateverSharesItsBatch, (std::uint64_t seed)) {
  Random random(seed);
  const auto problem =
      problem_of(random_network(random, 20, 8, *rc::gen::element("H-W", "D-W")),
                 {{"objectives", std::string("resilience,cost")}, {"max_velocity", 1}});
  std::vector<Solution> batch(1 + random.index(20));
  for (Solution& solution : batch) solution.design = problem->random_design(random);
  Evaluator evaluator(*problem);
  evaluator.set_room(batch.size());
  evaluator.evaluate(batch);
  for (const Solution& solution : batch) {
    const Solution alone = evaluated(*problem, solution.design);
    RC_ASSERT(alone.costs == solution.costs);
    RC_ASSERT(alone.violation == solution.violation);
  }
}

TEST(Forest, SizesATreeAsCheaplyAsTryingEveryDesign) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const auto problem = problem_of(random_network(random, 7, 0, "H-W"), {{"max_velocity", 1.5}});
    const Forest forest(problem->sizing(), problem->scorer().loops()->model());
    Solution sized{problem->random_design(random), {}};
    problem->scorer().score({&sized, 1}, &forest);
    const Solution cheapest = cheapest_of_all(*problem);
    ASSERT_TRUE(cheapest.feasible());
    EXPECT_EQ(sized.design, cheapest.design) << seed;
    EXPECT_EQ(sized.costs, cheapest.costs);
  }
}

TEST(LinearModel, PredictsWhatASmallChangeDoesToTheDeficit) {
  Random random(1);
  const auto problem = problem_of(
      random_network(random, 30, 10, "H-W"),
      {{"min_pressure", 90}, {"catalogue", std::string("diameter,cost\n199,1\n200,2\n")}});
  // The model is of first order, so only a small step shows whether its slopes are right.
  const Design design(40, 1);
  const double before = evaluated(*problem, design).violation;
  const LoopSolver& loops = *problem->scorer().loops();
  SolvedState state{{{}}, {{}}};
  for (const auto& head : problem->scorer().hydraulics(0).heads) state.heads[0].push_back(head[0]);
  for (std::size_t k = 0; k < loops.model().reaches.size(); ++k)
    state.flows[0].push_back(loops.flow(0, k, 0));
  LinearModel linear(problem->sizing(), loops.model());
  linear.linearise(design, state);

  double change = 0;
  double error = 0;
  for (std::size_t pipe = 0; pipe < design.size(); ++pipe) {
    Design moved = design;
    moved[pipe] = 0;
    const double actual = evaluated(*problem, moved).violation - before;
    const double start = linear.begin(problem->sizing().part_of_link[pipe]);
    change += std::abs(actual);
    error += std::abs(linear.predict({{{{pipe, 0}}}, 1}, design) - start - actual);
  }
  EXPECT_LT(error, 0.02 * change);
}

/// An algorithm, and its `sharing`.
class NetworkSearches : public ::testing::TestWithParam<std::tuple<const char*, double>> {
 protected:
  static testing::Search search_of(Problem& problem, std::uint64_t seed) {
    const auto [name, sharing] = GetParam();
    const Keys keys = sharing > 0 ? Keys{{"sharing", sharing}, {"sweeps", 5}} : Keys{};
    return {name, problem, seed, keys, searches()};
  }
};

TEST_P(NetworkSearches, FindTheCheapestOfAllDesignsUnderAFireFlow) {
  Random random(3);
  const auto problem =
      problem_of(random_network(random, 6, 2, "H-W"),
                 {{"max_velocity", 1.6},
                  {"load_cases", std::string("name,fire_node,fire_flow\nfire,7,30\n")}});
  const Solution cheapest = cheapest_of_all(*problem);
  ASSERT_TRUE(cheapest.feasible());
  EXPECT_EQ(testing::median_of(5,
                               [&](std::uint64_t seed) {
                                 return search_of(*problem, seed).run_to(2000).best.costs[0];
                               }),
            cheapest.costs[0]);
}

TEST_P(NetworkSearches, ReportTrueScoresAndIgnoreTheRoom) {
  Random random(4);
  const auto problem = problem_of(random_network(random, 25, 5, "D-W"));
  ASSERT_GT(problem->sizing().parts, 1);
  testing::Search whole = search_of(*problem, 1);
  testing::Search cut = search_of(*problem, 1);
  whole.recording = cut.recording = true;
  EXPECT_TRUE(whole.run_to(5000).path == cut.run_to(5000, 3).path);
  EXPECT_EQ(whole.best.costs, evaluated(*problem, whole.best.design).costs);
  EXPECT_EQ(whole.best.violation, evaluated(*problem, whole.best.design).violation);
}

TEST_P(NetworkSearches, ResumeExactlyAmongMigrants) {
  Random random(5);
  const auto problem = problem_of(random_network(random, 25, 12, "H-W"));
  testing::Search unbroken = search_of(*problem, 1);
  testing::Search resumed = search_of(*problem, 1);
  testing::Search neighbour = search_of(*problem, 2);
  unbroken.recording = resumed.recording = true;
  for (std::size_t cut = 1; cut < 5000; cut += 1 + random.index(100)) {
    for (const Solution& migrant : neighbour.run_to(cut).emigrants(2)) {
      ASSERT_EQ(resumed.run_to(cut).immigrate(migrant), unbroken.run_to(cut).immigrate(migrant));
    }
    const State saved = Archive::save(*resumed.algorithm);
    resumed.algorithm = search_of(*problem, 1).algorithm;
    Archive::restore(*resumed.algorithm, saved);
  }
  EXPECT_GT(unbroken.path.size(), 4000);
  EXPECT_TRUE(resumed.path == unbroken.path);
}

INSTANTIATE_TEST_SUITE_P(Water, NetworkSearches,
                         ::testing::Combine(::testing::Values("anneal", "guided-anneal", "lp"),
                                            ::testing::Values(0.0, 0.6)));

/// Hazen-Williams's loss for each metre, in SI units, with C = 120.
double hydraulic_gradient(double flow, double diameter) {
  return 10.667 * std::pow(flow / 120, 1.852) / std::pow(diameter, 4.871);
}

/// The cost of a main of 1,000 m, in lengths of 150 and 200 mm, that loses 20 m at this flow.
double split_main_cost(double flow) {
  const double wide = hydraulic_gradient(flow, 0.2);
  const double narrow = (20 - 1000 * wide) / (hydraulic_gradient(flow, 0.15) - wide);
  return 17 * narrow + 26 * (1000 - narrow);
}

/// A junction that may lie 20 m below its reservoir, at the end of a main.
const std::string kMain =
    "[OPTIONS]\nUnits LPS\n[RESERVOIRS]\n0 50\n[JUNCTIONS]\n1 0 40\n[PIPES]\np 0 1 1000 150 120\n";

/// From the flows of the design `start`.
SplitPipes descended(WaterProblem& problem, int programmes, const Design& start = {3}) {
  evaluated(problem, start);
  const LoopSolver& solver = *problem.scorer().loops();
  const LoopModel& model = solver.model();
  std::vector<std::vector<double>> flows(model.loads.size());
  for (std::size_t c = 0; c < flows.size(); ++c) {
    for (std::size_t k = 0; k < model.reaches.size(); ++k) flows[c].push_back(solver.flow(c, k, 0));
  }
  SplitPipes relaxation(problem.sizing(), model, true);
  relaxation.begin(flows);
  while (programmes-- > 0) EXPECT_TRUE(relaxation.iterate());
  return relaxation;
}

TEST(SplitPipes, ReachTheClosedFormOfAMainUnderItsWorstLoad) {
  const Keys fire{{"load_cases", std::string("name,fire_node,fire_flow\nfire,1,10\n")}};
  for (const auto& [keys, flow] : {std::pair{Keys{}, 0.04}, {fire, 0.05}}) {
    const auto problem = problem_of(kMain, keys);
    // The second programme has only the sizes near the first one's answer.
    const SplitPipes relaxation = descended(*problem, 2);
    for (const double cost : relaxation.costs()) EXPECT_NEAR(cost, split_main_cost(flow), 2);
    EXPECT_EQ(relaxation.rounded(), Design{2});
  }
}

TEST(SplitPipes, PassOverASizeThatAMixtureOfOthersBeats) {
  const auto problem = problem_of(kMain, {{"catalogue", kCatalogue + "175,25.5\n"}});
  EXPECT_NEAR(descended(*problem, 2).costs().back(), split_main_cost(0.04), 2);
}

TEST(SplitPipes, ShiftALoopsFlowUntilItsNarrowestPipeIsFull) {
  // The second main is drawn against the flow. Its least size carries what loses the same 20 m.
  const auto problem = problem_of(kMain + "q 1 0 1000 150 120\n");
  const double narrow_flow = std::pow(0.02 / hydraulic_gradient(1, 0.1), 1 / 1.852);
  EXPECT_NEAR(descended(*problem, 30, {3, 1}).costs().back(),
              10 * 1000 + split_main_cost(0.04 - narrow_flow), 10);
}

TEST(WaterProblem, CoolsANetworkOfManyPartsAsAWhole) {
  const auto shares = [](int mains) {
    std::string junctions = "[OPTIONS]\nUnits LPS\n[RESERVOIRS]\n0 80\n[JUNCTIONS]\n";
    std::string pipes = "[PIPES]\n";
    for (int k = 1; k <= mains; ++k) {
      junctions += fmt::format("{} 0 1\n", k);
      pipes += fmt::format("p{0} 0 {0} 100 150 120\n", k);
    }
    return problem_of(junctions + pipes)->portfolio().front().options.contains("sharing");
  };
  EXPECT_TRUE(shares(2));
  EXPECT_FALSE(shares(8));
}

TEST(Sharing, TakesTheBetterRegionOfADearerDesign) {
  // A main of six pipes between two reservoirs, with heads to spare at any size.
  std::string network = "[OPTIONS]\nUnits LPS\n[RESERVOIRS]\n0 80\n6 80\n[JUNCTIONS]\n";
  for (const char* junction : {"1", "2", "3", "4", "5"})
    network += junction + std::string(" 0 1\n");
  network += "[PIPES]\n";
  for (int k = 0; k < 6; ++k) network += fmt::format("p{0} {0} {1} 100 150 120\n", k, k + 1);
  const auto problem = problem_of(network);
  Sharing sharing(*problem, Annealer::Style::guided);
  EXPECT_TRUE(sharing.offer(evaluated(*problem, {0, 0, 0, 0, 1, 1})));
  const Solution dearer = evaluated(*problem, {3, 3, 0, 0, 0, 0});
  EXPECT_TRUE(sharing.offer(dearer));
  EXPECT_FALSE(sharing.offer(dearer));
  Random random(1);
  Evaluator evaluator(*problem);
  for (int region = 0; region < 2; ++region) {
    evaluator.set_room(1);
    sharing.step(evaluator, random);
  }
  EXPECT_EQ(sharing.best().design, Design(6, 0));
  EXPECT_EQ(sharing.best().costs[0], 6 * 100 * 10);
}

}  // namespace
}  // namespace skerry::water
