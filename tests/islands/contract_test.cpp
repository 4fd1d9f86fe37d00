#include <gmock/gmock.h>

#include <cmath>

#include "islands/harness.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

using ::testing::HasSubstr;

Layout nine_points() { return {9, Site({0, 0}, {600, 600}), 50}; }

/// A block of three by three, and the other variables close to their best.
Design good_huddle() {
  Design design;
  for (const double y : {250, 300, 350}) {
    for (const double x : {300, 350, 400}) design.insert(design.end(), {x, y});
  }
  design.insert(design.end(), {2e-9, 7, 1e7});
  return design;
}

template <class Suits>
std::vector<std::string> names_that(Suits suits) {
  std::vector<std::string> names;
  for (const AlgorithmEntry& entry : built_in_algorithms()) {
    if (suits(entry.info)) names.push_back(entry.info.name);
  }
  return names;
}

bool searches_layouts(const AlgorithmInfo& info) {
  return info.needs.layout || !info.needs.choices;
}

bool searches_choices(const AlgorithmInfo& info) {
  const Needs& needs = info.needs;
  return !needs.gradient && !needs.extras.sampling && (needs.choices || !needs.layout);
}

bool chooses_count(const AlgorithmInfo& info) { return info.free_count; }

/// These keep a migrant only as their grid can hold it, which spoils it a little.
bool snaps_to_a_grid(const std::string& name) {
  return name == "bde" || name == "bga" || name == "bpso";
}

/// These are held to more: variables of any scale, and constraints beyond the layout's.
std::vector<std::string> all_rounders() {
  return {"bde",     "cma-es",       "de",     "gwo", "ibea",
          "nsga-ii", "one-plus-one", "polish", "rls", "spea2"};
}

/// An L with a pond in it, far from the origin, and two variables to each point.
Layout awkward_layout(Counting counting = Counting::partial) {
  const auto at = [](double x, double y) { return Point{480'000.3 + x, 5'700'000.7 + y}; };
  const Site site(
      {{{at(0, 0), at(610, 20), at(600, 300), at(280, 310), at(300, 600), at(0, 590)}}});
  const Site drained = site.without({{{at(100, 100), at(220, 120), at(150, 230)}}});
  if (counting == Counting::free) return {40, drained, 50, counting};
  return {9, drained, 50, counting, {0.5, 0.5}};
}

std::string test_name(const ::testing::TestParamInfo<std::string>& instance) {
  std::string name = instance.param;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

bool within_bounds(const Problem& problem, const Design& design) {
  for (std::size_t i = 0; i < design.size(); ++i) {
    const Variable& variable = problem.variable_of(design, i);
    if (!(design[i] >= variable.lower && design[i] <= variable.upper)) return false;
  }
  return true;
}

std::vector<Design> path_in_steps(const std::string& name, Problem& problem, std::uint64_t seed,
                                  std::size_t room, const Keys& keys = {}) {
  Search search(name, problem, seed, keys);
  search.recording = true;
  return search.run_to(1500, room).path;
}

/// Runs two copies with the same migrations. One is rebuilt from its saved state at every cut.
void expect_exact_resume(const std::string& name, Problem& problem, const Keys& keys = {}) {
  Search unbroken(name, problem, 3, keys);
  Search resumed(name, problem, 3, keys);
  const bool is_free =
      problem.layout() != nullptr && problem.layout()->counting() == Counting::free;
  Search neighbour(is_free ? name : "de", problem, 4, is_free ? keys : Keys{{"population", 8}});
  unbroken.recording = resumed.recording = true;
  Random cuts(5);
  for (std::size_t cut = 0; cut < 4000; cut += 1 + cuts.index(120)) {
    unbroken.run_to(cut);
    resumed.run_to(cut);
    for (const Solution& migrant : neighbour.run_to(2 * cut + 1).emigrants(cuts.index(3))) {
      ASSERT_EQ(resumed.immigrate(migrant), unbroken.immigrate(migrant));
    }
    const State saved = Archive::save(*resumed.algorithm);
    resumed.algorithm = make_algorithm(name, keys, problem);
    Archive::restore(*resumed.algorithm, saved);
    ASSERT_EQ(resumed.emigrants(3).size(), unbroken.emigrants(3).size());
  }
  EXPECT_TRUE(resumed.path == unbroken.path);
  EXPECT_EQ(resumed.charged, unbroken.charged);
  EXPECT_TRUE(Archive::save(*resumed.algorithm) == Archive::save(*unbroken.algorithm));
}

void expect_only_the_seed_matters(const std::string& name, Problem& problem,
                                  const Keys& keys = {}) {
  const std::vector<Design> path = path_in_steps(name, problem, 0, Search::kAnyRoom, keys);
  for (const std::size_t room : {std::size_t{1}, std::size_t{7}}) {
    EXPECT_TRUE(path_in_steps(name, problem, 0, room, keys) == path) << room;
  }
  EXPECT_FALSE(path_in_steps(name, problem, 1, Search::kAnyRoom, keys) == path);
}

/// Points may be missing, but those that are there keep the rules.
void expect_only_repaired_designs(const std::string& name, Problem& problem,
                                  const Keys& keys = {}) {
  const Layout& layout = *problem.layout();
  for (const Design& design : path_in_steps(name, problem, 1, Search::kAnyRoom, keys)) {
    ASSERT_THAT(layout.count_of(design),
                ::testing::AllOf(::testing::Ge(1), ::testing::Le(layout.count())));
    ASSERT_TRUE(within_bounds(problem, design));
    ASSERT_EQ(Layout(layout.count_of(design), layout.site(), layout.spacing()).violation(design),
              0);
  }
}

void expect_true_elites(Search& search, Problem& problem) {
  const std::vector<Solution> elites = search.emigrants(2);
  ASSERT_THAT(elites.size(), ::testing::AnyOf(1, 2));
  EXPECT_TRUE(elites.size() == 1 || elites[0].design != elites[1].design);
  for (const Solution& elite : elites) {
    EXPECT_TRUE(elite.feasible());
    EXPECT_EQ(elite.costs, evaluated(problem, elite.design).costs);
  }
}

/// What the engine relies on, for every algorithm that can search a layout.
class FarmContract : public ::testing::TestWithParam<std::string> {
 protected:
  Orchard orchard{awkward_layout()};
};

TEST_P(FarmContract, TheSeedDecidesThePathAndTheRoomDoesNot) {
  expect_only_the_seed_matters(GetParam(), orchard);
}

TEST_P(FarmContract, KeepsToAConcaveSite) { expect_only_repaired_designs(GetParam(), orchard); }

TEST_P(FarmContract, ResumesExactlyThroughFailures) {
  expect_exact_resume(GetParam(), orchard);
  Orchard trade_off(Layout(5, Site::circle({0, 0}, 200), 50, Counting::partial), 3);
  trade_off.fails = [](std::span<const double> design) { return design[1] > 120; };
  expect_exact_resume(GetParam(), trade_off);
}

TEST_P(FarmContract, SendsOnlyWholeLayoutsWithTheirTrueScores) {
  Search search(GetParam(), orchard, 1);
  orchard.fails = [](std::span<const double> /*design*/) { return true; };
  EXPECT_TRUE(search.emigrants(2).empty());
  EXPECT_TRUE(search.run_to(100).emigrants(2).empty());
  orchard.fails = nullptr;
  expect_true_elites(search.run_to(8000), orchard);
}

TEST_P(FarmContract, TakesAGoodMigrantOnceAndDoesNotLoseIt) {
  const Solution migrant = Search("polish", orchard, 2).run_to(400).emigrants(1).at(0);
  for (const std::size_t before : {0, 3}) {
    Search search(GetParam(), orchard, 1);
    EXPECT_TRUE(search.run_to(before).immigrate(migrant));
    EXPECT_FALSE(search.immigrate(migrant));
    const double share = snaps_to_a_grid(GetParam()) ? 0.9 : 1;
    EXPECT_LE(search.run_to(300).emigrants(1).at(0).costs[0], share * migrant.costs[0]);
  }
}

TEST_P(FarmContract, SearchesASinglePoint) {
  Orchard lone(Layout(1, Site({0, 0}, {300, 300}), 50, Counting::partial));
  EXPECT_TRUE(Search(GetParam(), lone, 1).run_to(1500).best.feasible());
}

TEST_P(FarmContract, NamesAnUnknownKey) {
  const std::string message = input_error_of([&] {
    make_algorithm(GetParam(), {{"colour", 1}}, orchard);
  });
  EXPECT_THAT(message, HasSubstr("unknown key 'colour'"));
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, FarmContract, ::testing::ValuesIn(names_that(searches_layouts)),
                         test_name);

/// The same, with the options that put an island to work on the best layout of all.
class SharingContract : public ::testing::TestWithParam<std::string> {
 protected:
  static Keys keys() {
    if (GetParam() == "layout-anneal") return {{"sharing", 0.6}, {"lattices", 20}, {"sweeps", 10}};
    if (GetParam() == "relocate")
      return {{"sharing", 0.5}, {"starts", 1}, {"stall", 10}, {"sketch", 100}, {"lattices", 20}};
    return {{"region", 2}, {"region_trials", 40}, {"population", 8}};
  }

  Paired paired{awkward_layout()};
};

TEST_P(SharingContract, KeepsToTheSiteAndIgnoresTheRoom) {
  expect_only_the_seed_matters(GetParam(), paired, keys());
  expect_only_repaired_designs(GetParam(), paired, keys());
}

TEST_P(SharingContract, ResumesExactlyThroughFailures) {
  expect_exact_resume(GetParam(), paired, keys());
  paired.fails = [](std::span<const double> design) { return design[0] > 480'400; };
  expect_exact_resume(GetParam(), paired, keys());
}

TEST_P(SharingContract, SendsOnlyTrueScoresAndKeepsAGoodMigrant) {
  Search search(GetParam(), paired, 1, keys());
  paired.fails = [](std::span<const double> /*design*/) { return true; };
  EXPECT_TRUE(search.run_to(100).emigrants(2).empty());
  paired.fails = nullptr;
  const Solution migrant = Search("polish", paired, 2).run_to(400).emigrants(1).at(0);
  EXPECT_TRUE(search.immigrate(migrant));
  expect_true_elites(search.run_to(3000), paired);
  EXPECT_LE(search.emigrants(1).at(0).costs[0], migrant.costs[0]);
}

TEST_P(SharingContract, SearchesASinglePoint) {
  Paired lone(square(1));
  EXPECT_TRUE(Search(GetParam(), lone, 1, keys()).run_to(500).best.feasible());
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, SharingContract,
                         ::testing::Values("layout-anneal", "relocate", "cma-es", "nsga-ii", "ibea",
                                           "gwo", "bde"),
                         test_name);

class FreeCountContract : public ::testing::TestWithParam<std::string> {};

TEST_P(FreeCountContract, ChangesTheCountAndResumesExactly) {
  Orchard orchard(awkward_layout(Counting::free));
  expect_only_the_seed_matters(GetParam(), orchard);
  expect_only_repaired_designs(GetParam(), orchard);
  expect_exact_resume(GetParam(), orchard);
  Search search(GetParam(), orchard, 1);
  search.recording = true;
  expect_true_elites(search.run_to(3000), orchard);
  EXPECT_TRUE(std::any_of(search.path.begin(), search.path.end(), [&](const Design& design) {
    return design.size() != search.path.front().size();
  }));
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, FreeCountContract, ::testing::ValuesIn(names_that(chooses_count)),
                         test_name);

class Contract : public ::testing::TestWithParam<std::string> {
 protected:
  Huddle huddle{nine_points()};
};

TEST_P(Contract, TheSeedDecidesThePathAndTheRoomDoesNot) {
  expect_only_the_seed_matters(GetParam(), huddle);
}

TEST_P(Contract, EvaluatesOnlyRepairedDesigns) { expect_only_repaired_designs(GetParam(), huddle); }

TEST_P(Contract, ResumesExactlyOnAConstrainedLayout) {
  expect_exact_resume(GetParam(), huddle);
  Huddle trade_off(nine_points(), 3);
  trade_off.fails = [](std::span<const double> design) { return design[1] > 450; };
  expect_exact_resume(GetParam(), trade_off);
}

TEST_P(Contract, BeatsRandomSearch) {
  const double sampled = median_of(5, [&](std::uint64_t seed) {
    Random random(seed);
    Solution best;
    for (int i = 0; i < 4000; ++i) {
      best = std::min(best, evaluated(huddle, huddle.random_design(random)), better);
    }
    return best.costs[0];
  });
  const double searched = median_of(5, [&](std::uint64_t seed) {
    Search search(GetParam(), huddle, seed);
    EXPECT_TRUE(search.run_to(4000).best.feasible());
    return search.best.costs[0];
  });
  EXPECT_LT(searched, 0.75 * sampled);
}

TEST_P(Contract, RecoversFromFailuresAndNeverSendsThem) {
  Search search(GetParam(), huddle, 1);
  search.recording = true;
  huddle.fails = [](std::span<const double> /*design*/) { return true; };
  EXPECT_TRUE(search.run_to(600).emigrants(5).empty());

  huddle.fails = [](std::span<const double> design) { return design[0] > 320; };
  const std::vector<Solution> elites = search.run_to(12'000).emigrants(1000);
  ASSERT_FALSE(elites.empty());
  for (const Solution& elite : elites) EXPECT_FALSE(elite.failed());
  for (const Design& design : search.path) ASSERT_TRUE(within_bounds(huddle, design));
  EXPECT_LT(search.best.costs[0], 0.35);
}

TEST_P(Contract, SendsDistinctElitesWithTheirTrueScores) {
  Search search(GetParam(), huddle, 1);
  EXPECT_TRUE(search.emigrants(2).empty());
  const std::vector<Solution> elites = search.run_to(777).emigrants(2);
  ASSERT_THAT(elites.size(), ::testing::AnyOf(1, 2));
  EXPECT_TRUE(elites.size() == 1 || elites[0].design != elites[1].design);
  for (const Solution& elite : elites) {
    EXPECT_EQ(elite.costs, evaluated(huddle, elite.design).costs);
  }
}

TEST_P(Contract, TakesAMigrantFromEveryAlgorithmBeforeItsFirstStep) {
  for (const std::string& source : all_rounders()) {
    const Solution migrant = Search(source, huddle, 2).run_to(1500).emigrants(1).at(0);
    Search search(GetParam(), huddle, 1);
    EXPECT_TRUE(search.immigrate(migrant)) << source;
    const double loss = snaps_to_a_grid(GetParam()) ? 0.05 : 0;
    EXPECT_LE(search.run_to(300).emigrants(1).at(0).costs[0], migrant.costs[0] + loss) << source;
  }
}

TEST_P(Contract, TakesAMuchBetterMigrantOnceAndSearchesNearIt) {
  const Solution migrant = evaluated(huddle, good_huddle());
  // The island's own evaluations show whether the migrant steers it or is merely kept.
  const auto own_best = [&](bool helped) {
    return median_of(7, [&](std::uint64_t seed) {
      Search search(GetParam(), huddle, seed);
      search.run_to(3);
      if (helped) {
        EXPECT_TRUE(search.immigrate(migrant));
        EXPECT_FALSE(search.immigrate(migrant));
        EXPECT_FALSE(search.run_to(150).immigrate(migrant));
      }
      return search.run_to(400).best.costs[0];
    });
  };
  // A search that passes the migrant unaided need only pass it again.
  EXPECT_LT(own_best(true), std::max(own_best(false), migrant.costs[0]));
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, Contract, ::testing::ValuesIn(all_rounders()), test_name);

/// Twelve pipes in series, each of which costs its size squared and loses 60 over its size. They
/// may lose 180 in all, so the cheapest design is size 4 throughout, at 192.
class Series : public Problem {
 public:
  Series()
      : Problem(std::vector<Variable>(12, {"size", 0, 7, "", {1, 2, 3, 4, 5, 6, 7, 8}}),
                {{"cost"}}) {}

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    double loss = 0;
    objectives[0] = 0;
    for (const double choice : design) {
      EXPECT_TRUE(choice == std::floor(choice) && choice >= 0 && choice <= 7) << choice;
      objectives[0] += (choice + 1) * (choice + 1);
      loss += 60 / (choice + 1);
    }
    return std::max(0.0, loss - 180);
  }
};

class ChoiceContract : public ::testing::TestWithParam<std::string> {
 protected:
  Series series;
};

TEST_P(ChoiceContract, IgnoresTheRoomAndResumesExactly) {
  EXPECT_TRUE(path_in_steps(GetParam(), series, 0, 5) ==
              path_in_steps(GetParam(), series, 0, Search::kAnyRoom));
  expect_exact_resume(GetParam(), series);
}

/// The least cost of `design` with the six pipes from `first` on sized afresh, in rising order.
double cheapest_with_one_half_free(Series& series, Design design, std::size_t first,
                                   std::size_t sized = 0) {
  if (sized == 6) {
    const Solution solution = evaluated(series, design);
    return solution.feasible() ? solution.costs[0] : HUGE_VAL;
  }
  double least = HUGE_VAL;
  const std::size_t i = first + sized;
  for (design[i] = sized > 0 ? design[i - 1] : 0; design[i] <= 7; ++design[i]) {
    least = std::min(least, cheapest_with_one_half_free(series, design, first, sized + 1));
  }
  return least;
}

TEST_P(ChoiceContract, ComesCloseToTheCheapestFeasibleDesign) {
  const std::string& name = GetParam();
  // These search half of the pipes at a time, and the first half uses up the loss that is allowed.
  // So they are held to the best that either half can do alone.
  if ((name.ends_with("-nm") && name != "sade-nm") || name == "dual-de") {
    const double excess = median_of(5, [&](std::uint64_t seed) {
      const Solution best = Search(name, series, seed).run_to(10'000).best;
      EXPECT_TRUE(best.feasible());
      return best.costs[0] / std::min(cheapest_with_one_half_free(series, best.design, 0),
                                      cheapest_with_one_half_free(series, best.design, 6));
    });
    EXPECT_LE(excess, 1.02);
    return;
  }
  const double cost = median_of(5, [&](std::uint64_t seed) {
    Search search(GetParam(), series, seed);
    EXPECT_TRUE(search.run_to(10'000).best.feasible());
    return search.best.costs[0];
  });
  // Chance alone, a simplex on a staircase, and a swarm that is a fifteenth through its cycle.
  const bool is_blind = name == "random-search" || name == "grid";
  if (is_blind || name == "nelder-mead" || name == "clpso") {
    EXPECT_LE(cost, (is_blind ? 1.4 : 1.2) * 192);
    return;
  }
  // Searches that change one variable at a time cannot trade one pipe against another.
  const bool trades = GetParam() != "rls";
  EXPECT_LE(cost, trades ? 1.1 * 192 : 1.6 * 192);
}

TEST_P(ChoiceContract, KeepsABetterMigrant) {
  Search search(GetParam(), series, 1);
  EXPECT_TRUE(search.run_to(3).immigrate(evaluated(series, Design(12, 3))));
  EXPECT_EQ(search.run_to(500).emigrants(1).at(0).costs[0], 192);
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, ChoiceContract, ::testing::ValuesIn(names_that(searches_choices)),
                         test_name);

TEST(Mutation, RlsChangesOneVariableAndTheOnePlusOneEaAboutOneAndAThird) {
  const auto problem = function_problem({{"name", "sphere"}, {"dimensions", 50}});
  const auto mean_changes = [&](const char* name) {
    Search search(name, *problem, 1);
    search.recording = true;
    double changes = 0;
    for (std::size_t i = 1; i <= 4000; ++i) {
      const Design parent = search.run_to(i).best.design;
      const Design& child = search.run_to(i + 1).path.back();
      for (std::size_t k = 0; k < child.size(); ++k) changes += child[k] != parent[k] ? 1 : 0;
    }
    return changes / 4000;
  };
  EXPECT_EQ(mean_changes("rls"), 1);
  // One on average, and one more whenever none was drawn.
  EXPECT_NEAR(mean_changes("one-plus-one"), 1 + std::pow(0.98, 50), 0.05);
}

TEST(Variants, ResumeExactlyThroughRestartsAndNewCycles) {
  const auto problem = function_problem({{"name", "rastrigin"}, {"dimensions", 2}});
  expect_exact_resume("cma-es", *problem);
  expect_exact_resume("cma-es", *problem, {{"separable", true}, {"active", false}});
  expect_exact_resume("de", *problem, {{"population", 6}, {"base", "best"}, {"crossover", "bin"}});
  expect_exact_resume("gwo", *problem, {{"generations", 9}});
  expect_exact_resume("nsga-ii", *problem, {{"population", 7}});
  expect_exact_resume("cma-es", *function_problem({{"name", "rosenbrock"}, {"dimensions", 70}}));
}

TEST(Variants, ExplainBadOptions) {
  const auto problem = function_problem({{"name", "sphere"}, {"dimensions", 20'000}});
  const auto expect_error = [&](const char* name, const Keys& keys, const char* text) {
    EXPECT_THAT(input_error_of([&] { make_algorithm(name, keys, *problem); }), HasSubstr(text));
  };
  expect_error("de", {{"population", 3}}, "'population' must be a whole number from 4 to");
  expect_error("de", {{"crossover", "binary"}}, "'crossover' cannot be \"binary\"");
  expect_error("gwo", {{"generations", 1}}, "'generations' must be a whole number from 2 to");
  expect_error("nsga-ii", {{"mutation_rate", 1.5}}, "'mutation_rate' must be a number from 0 to 1");
  expect_error("ibea", {{"kappa", 0.0}}, "'kappa' must be a number from 0.002 to 10, not 0");
  expect_error("cma-es", {{"population", 20}, {"max_population", 10}},
               "'max_population' must be at least the population, 20");
  expect_error("cma-es", {{"separable", false}}, "20000 variables is too large");
  expect_error("bde", {}, "bde needs points on a site");
}

}  // namespace
}  // namespace skerry::testing
