#include <gmock/gmock.h>

#include <numeric>

#include "general/differential/success_history.hpp"
#include "islands/inspection.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

TEST(SuccessHistory, JadeMovesATenthOfTheWayToTheLehmerMean) {
  SuccessHistory history(1, SuccessHistory::Mean::lehmer, 0.1);
  history.note(0.4, 1);
  history.note(1, 1);
  history.update();
  EXPECT_DOUBLE_EQ(history[0], 0.45 + 0.1 * 1.16 / 1.4);
}

TEST(SuccessHistory, ShadeFillsItsSlotsInTurnAndSkipsBarrenGenerations) {
  SuccessHistory history(2, SuccessHistory::Mean::arithmetic, 1);
  history.note(0.2, 3);
  history.note(1, 1);
  history.update();
  history.update();
  EXPECT_DOUBLE_EQ(history[0], 0.4);
  EXPECT_EQ(history[1], 0.5);
  for (const double value : {0.7, 0.9}) {
    history.note(value, 2);
    history.update();
  }
  EXPECT_DOUBLE_EQ(history[0], 0.9);
  EXPECT_DOUBLE_EQ(history[1], 0.7);
}

TEST(AdaptiveDe, LearnsToChangeFewVariablesOnlyIfTheyAreSeparable) {
  const auto separable = shifted("rastrigin", 20);
  const auto coupled = shifted("ellipsoid", 20, true);
  for (const std::string name : {"jade", "shade", "sade", "sansde"}) {
    const auto learnt_rate = [&](Problem& problem) {
      return median_of(3, [&](std::uint64_t seed) {
        Search search(name, problem, seed);
        const std::vector<double> rates =
            saved(search.run_to(40'000),
                  name.starts_with("sa") ? "mean_rate" : "crossover_rates/centres");
        return std::accumulate(rates.begin(), rates.end(), 0.0) / static_cast<double>(rates.size());
      });
    };
    EXPECT_LT(learnt_rate(*separable), 0.4) << name;
    EXPECT_GT(learnt_rate(*coupled), 0.6) << name;
  }
}

TEST(AdaptiveDe, SolvesShiftedRastrigin) {
  const auto problem = shifted("rastrigin", 10);
  for (const char* name : {"jade", "shade", "lshade-epsin", "sade", "sansde"}) {
    EXPECT_LT(typical_best(name, *problem, 70'000), 1e-6) << name;
  }
}

TEST(Jade, ArchivesAsManyBeatenParentsAsItHasMembers) {
  const auto problem = shifted("sphere", 5);
  Search search("jade", *problem, 1, {{"population", 20}});
  EXPECT_THAT(saved<std::int64_t>(search.run_to(20), "beaten/lengths"), ::testing::IsEmpty());
  EXPECT_THAT(saved<std::int64_t>(search.run_to(400), "beaten/lengths"), ::testing::SizeIs(20));
}

TEST(LshadeEpsin, ShrinksLinearlyWalksOnceAndStartsAgain) {
  const auto problem = shifted("rastrigin", 30);
  Search search("lshade-epsin", *problem, 1, {{"evaluations", 9200}, {"walk", 100}});
  const auto members_at = [&](std::size_t evaluations) {
    return saved<std::int64_t>(search.run_to(evaluations), "population/members/count").at(0);
  };
  // One member goes every 200 evaluations, and the walk takes 1,000 when 20 are left.
  EXPECT_EQ(members_at(2000), 40);
  EXPECT_EQ(members_at(6000), 20);
  EXPECT_EQ(members_at(6900), 20);
  EXPECT_EQ(members_at(9000), 10);
  EXPECT_EQ(members_at(10'190), 4);
  EXPECT_EQ(members_at(10'220), 50);
}

TEST(Sade, PrefersTheGreedyMutationOnASphere) {
  const auto problem = shifted("sphere", 30);
  Search search("sade", *problem, 1);
  EXPECT_LT(saved(search.run_to(10'000), "random_base/first_chance").at(0), 0.45);
  EXPECT_EQ(saved(search, "normal_weight/first_chance").at(0), 0.5);
}

TEST(Sansde, PrefersShortStepsOnASphere) {
  const auto problem = shifted("sphere", 30);
  Search search("sansde", *problem, 1);
  EXPECT_GT(saved(search.run_to(10'000), "normal_weight/first_chance").at(0), 0.6);
}

TEST(ImprovedDe, AddsAFallingMultipleOfADifferenceToTheBest) {
  const auto problem = shifted("rastrigin", 1);
  Search search("improved-de", *problem, 1, {{"population", 8}, {"generations", 3}});
  search.recording = true;
  // 0.5 * 2^exp(1 - 3 / (4 - G)) for G = 1, 2, 3, and then a new cycle.
  for (const double weight : {1.0, 0.761298, 0.549174, 1.0}) {
    const std::vector<Solution> members = search.run_to(8).emigrants(8);
    const std::size_t start = search.evaluations;
    search.run_to(start + 8);
    std::size_t matches = 0;
    for (const Design& trial : std::span(search.path).subspan(start)) {
      for (const Solution& plus : members) {
        for (const Solution& minus : members) {
          const double multiple =
              (trial[0] - members[0].design[0]) / (plus.design[0] - minus.design[0]);
          matches += std::abs(multiple - weight) < 1e-5 ? 1 : 0;
        }
      }
    }
    EXPECT_GE(matches, 4) << weight;  // The others met a bound.
  }
  EXPECT_THAT(input_error_of([&] {
                make_algorithm("de", {{"generations", 9}}, *problem);
              }),
              ::testing::HasSubstr("'adaptive' must be false"));
}

TEST(AdaptiveDe, ResumesThroughRestartsAndWalks) {
  const auto problem = shifted("rastrigin", 2);
  for (const char* name : {"jade", "shade", "sade", "sansde", "improved-de"}) {
    expect_resume_through_cycles(name, *problem, {{"population", 6}});
  }
  expect_resume_through_cycles("lshade-epsin", *problem, {{"evaluations", 1500}, {"walk", 20}});
}

}  // namespace
}  // namespace skerry::testing
