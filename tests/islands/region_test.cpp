#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "islands/harness.hpp"
#include "layout/farm/patches.hpp"
#include "layout/farm/region_search.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

RC_GTEST_PROP(Regions, AligningUndoesAShuffleAndCarriesOwnVariables, (std::uint64_t seed)) {
  Orchard orchard(square(12, 600, Counting::partial, {0}));
  Random random(seed);
  const Design reference = orchard.random_design(random);
  Design expected = reference;
  for (std::size_t k = 0; k < 24; ++k) expected[k] += random.uniform(-15, 15);
  Design design = expected;
  for (std::size_t i = 1; i < 12; ++i) {
    const std::size_t j = random.index(i + 1);
    for (const std::size_t axis : {0, 1}) std::swap(design[2 * i + axis], design[2 * j + axis]);
    std::swap(design[24 + i], design[24 + j]);
  }
  align(*orchard.layout(), design, reference);
  RC_ASSERT(design == expected);
}

TEST(Patches, AddUpGainsInDifferentRegionsOnceAndLeaveThoseThatMeet) {
  const Layout layout = square(4);
  Patches patches(layout);
  patches.keep({0, 0, 100, 0, 400, 400, 500, 400}, {0, 80, 101, 0, 400, 400, 500, 400});
  EXPECT_EQ(patches.replayed_on({30, 0, 100, 0, 400, 400, 500, 400}), std::nullopt);
  // Another island numbers the points otherwise.
  const Design theirs{500, 480, 400, 400, 102, 0, 0, 0};
  EXPECT_EQ(patches.replayed_on(theirs), (Design{0, 80, 103, 0, 400, 400, 500, 480}));
  EXPECT_EQ(patches.replayed_on(theirs), std::nullopt);
}

TEST(Patches, CarryTheOwnVariablesOfThePointsThatMoved) {
  const Layout layout = square(2, 600, Counting::partial, {0});
  Patches patches(layout);
  patches.keep({0, 0, 400, 400, 0.1, 0.2}, {0, 80, 400, 400, 0.3, 0.2});
  EXPECT_EQ(patches.replayed_on({0, 0, 400, 480, 0.1, 0.4}), (Design{0, 80, 400, 480, 0.3, 0.4}));
}

TEST(Patches, LeaveALayoutOfAnotherCount) {
  const Layout layout = square(4, 600, Counting::free);
  Patches patches(layout);
  patches.keep({0, 0, 100, 0, 400, 400}, {0, 80, 100, 0, 400, 400});
  EXPECT_EQ(patches.replayed_on({0, 0, 100, 0, 400, 400, 500, 400}), std::nullopt);
  EXPECT_EQ(patches.replayed_on({0, 0, 100, 0, 500, 400}), (Design{0, 80, 100, 0, 500, 400}));
}

TEST(CoarseModel, IsCheaperOnlyWhereTheProblemHasOne) {
  const auto price_of_one = [](Problem&& problem) {
    Evaluator evaluator(problem);
    evaluator.set_room(1);
    Solution solution{{0, 0, 200, 200}, {}};
    std::vector<double> gradient;
    evaluator.approximate_with_gradient(solution, {.coarse = true}, gradient);
    return 1 + evaluator.take_charges() / problem.prices().gradient;
  };
  EXPECT_DOUBLE_EQ(price_of_one(Paired(square(2))), 0.25);
  EXPECT_EQ(price_of_one(Orchard(square(2))), 1);
}

TEST(RegionSearch, ItsAlgorithmFindsThePlaceThatThePairsAskFor) {
  Paired paired(square(2, 200));
  PairTable table(paired, PairTable::Source::together);
  Evaluator evaluator(paired);
  while (!table.is_paid()) table.pay(evaluator);
  for (const std::string name : {"cma-es", "nsga-ii", "ibea", "gwo", "bde"}) {
    const RegionSearch search(
        [&](const Problem& part) {
          return make_algorithm(name, {{"population", 10}}, part);
        },
        1, 600);
    const double miss = median_of(9, [&](std::uint64_t seed) {
      Random random(seed);
      Design design{50, 100, 105, 130};
      search.rebuild(design, table, random);
      return std::hypot(std::abs(design[0] - design[2]) - 100, design[1] - design[3]);
    });
    // The table's cells are 8 m wide, and bde's grid is as wide as the spacing.
    EXPECT_LT(miss, name == "bde" ? 35 : 6) << name;
  }
}

TEST(RegionOption, SaysWhatItNeeds) {
  const auto error_of = [](const Problem& problem, const Keys& keys) {
    return input_error_of([&] { make_algorithm("gwo", keys, problem); });
  };
  using ::testing::HasSubstr;
  EXPECT_THAT(error_of(Orchard(square(5)), {{"region", 2}}), HasSubstr("needs a table of pairs"));
  EXPECT_THAT(error_of(Paired(square(5)), {{"region_trials", 9}}), HasSubstr("needs 'region'"));
  EXPECT_THAT(error_of(Paired(square(5)), {{"region", 2}, {"colour", 1}}),
              HasSubstr("unknown key"));
  EXPECT_THAT(error_of(Paired(square(5), 2), {{"region", 2}}), HasSubstr("the only objective"));
  EXPECT_THAT(error_of(Paired(square(5)), {{"region", 2}, {"population", 200}}),
              HasSubstr("300 trials in a region leave a population of 200 no second generation"));
  EXPECT_THAT(error_of(Paired(square(20)), {{"region", 13}}), HasSubstr("12"));
  // This population has no value until the region is known.
  EXPECT_THAT(input_error_of([] {
                make_algorithm("cma-es", {{"region", 3}, {"region_trials", 12}}, Paired(square(5)));
              }),
              HasSubstr("a population of 9"));
}

}  // namespace
}  // namespace skerry::testing
