#include <gmock/gmock.h>

#include "islands/inspection.hpp"
#include "support/input_errors.hpp"

namespace skerry::testing {
namespace {

/// Forty pipes in series, of six sizes and of lengths from 1 to 40, which share a head to lose.
class Main : public Problem {
 public:
  Main() : Problem(std::vector<Variable>(40, {"size", 0, 5, "", {1, 2, 3, 4, 5, 6}}), {{"cost"}}) {}

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    double loss = 0;
    objectives[0] = 0;
    for (std::size_t i = 0; i < design.size(); ++i) {
      objectives[0] += static_cast<double>(i + 1) * std::pow(design[i] + 1, 1.5);
      loss += static_cast<double>(40 - i) / std::pow(design[i] + 1, 2);
    }
    return std::max(0.0, loss - 120);
  }

  [[nodiscard]] bool can_be_trimmed(const Design& design) {
    for (std::size_t i = 0; i < design.size(); ++i) {
      Design smaller = design;
      if (--smaller[i] >= 0 && evaluated(*this, smaller).feasible()) return true;
    }
    return false;
  }
};

/// One run with steps so short that it converges far from the optimum.
Keys premature(Keys more = {}) {
  more.insert({{"population", 4}, {"step", 0.02}, {"restarts", false}});
  return more;
}

TEST(CmaEsGreedy, IsTheCmaEsInsideItUntilThatConvergesAndNeverWorseAfter) {
  Main main;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    Search plain("cma-es", main, seed, {{"step", 0.5}, {"restarts", false}});
    Search hybrid("cma-es-greedy", main, seed, {{"restarts", false}});
    plain.recording = hybrid.recording = true;
    EXPECT_TRUE(hybrid.run_to(2000).path == plain.run_to(2000).path);
    EXPECT_LE(hybrid.run_to(20'000).best.costs[0], plain.run_to(20'000).best.costs[0]);
  }
}

TEST(CmaEsGreedy, WithoutRestartsStillWalksItsBestDown) {
  Main main;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    Search hybrid("cma-es-greedy", main, seed, premature());
    ASSERT_TRUE(hybrid.run_to(20'000).best.feasible());
    EXPECT_FALSE(main.can_be_trimmed(hybrid.best.design));
  }
}

TEST(CmaEsGreedy, TheUpwardHybridRepairsAndDoesNotTrim) {
  Main main;
  const Solution wasteful = evaluated(main, Design(40, 5));
  const auto trimmed = [&](const char* walks) {
    Search hybrid("cma-es-greedy", main, 1, premature({{"walks", walks}, {"step", 1e-12}}));
    hybrid.immigrate(wasteful);
    return !main.can_be_trimmed(hybrid.run_to(8000).emigrants(1).at(0).design);
  };
  EXPECT_TRUE(trimmed("up-down"));
  EXPECT_FALSE(trimmed("up"));

  // Random sizes lose too much head, and a frozen CMA-ES stays there.
  const Keys frozen = premature({{"step", 1e-12}});
  EXPECT_FALSE(Search("cma-es", main, 1, frozen).run_to(3000).best.feasible());
  Search upward("cma-es-greedy", main, 1, premature({{"walks", "up"}, {"step", 1e-12}}));
  EXPECT_TRUE(upward.run_to(3000).best.feasible());
}

TEST(CmaEsGreedy, WalksBelowAThresholdTakeHalfOfTheEvaluationsAtMost) {
  Main main;
  Search hybrid("cma-es-greedy", main, 1, {{"threshold", 3500.0}});
  bool has_walked = false;
  for (std::int64_t total = 50; total <= 4000; total += 50) {
    const std::int64_t credit = saved<std::int64_t>(hybrid.run_to(total), "credit").at(0);
    has_walked = has_walked || credit < total - 100;
    ASSERT_GT(credit, -40);  // A round, once begun, is finished.
  }
  EXPECT_TRUE(has_walked);
}

TEST(CmaEsGreedy, WalkingSamplesBeginsAfterTheFirstGenerationAndIsNeverSuspended) {
  Main main;
  Search search("cma-es-greedy", main, 1, {{"walks", "samples"}, {"population", 10}});
  EXPECT_EQ(saved<std::int64_t>(search.run_to(10), "credit").at(0), 10);
  EXPECT_LT(saved<std::int64_t>(search.run_to(300), "credit").at(0), -200);
}

TEST(CmaEsGreedy, RoundingUpStillDrawsTheSmallestChoice) {
  Main main;
  std::vector<double> counts(6);
  for (const Design& design :
       first_designs("cma-es-greedy", main, 500, {{"population", 500}, {"rounding", "up"}})) {
    for (const double choice : design) ++counts[static_cast<std::size_t>(choice)];
  }
  // To the nearest, the two ends would get about an eighth each.
  EXPECT_THAT(counts, ::testing::Each(::testing::Gt(0.14 * 500 * 40)));
}

TEST(CmaEsGreedy, ResumesExactlyThroughEveryKindOfWalk) {
  Main main;
  for (const Keys& keys : {premature(), premature({{"restarts", true}}),
                           Keys{{"threshold", 3500.0}}, Keys{{"walks", "samples"}}}) {
    expect_resume_through_cycles("cma-es-greedy", main, keys);
  }
  EXPECT_THAT(input_error_of([&] {
                make_algorithm("cma-es-greedy", {{"walks", "samples"}, {"threshold", 1.0}}, main);
              }),
              ::testing::HasSubstr("the threshold is the best so far"));
}

}  // namespace
}  // namespace skerry::testing
