#include "statistics/statistics.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "skerry/random.hpp"
#include "statistics/front_quality.hpp"

namespace skerry::statistics {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::Pointwise;
using Values = std::vector<double>;

// tests/system/test_compare.py holds the rest to SciPy.

TEST(Statistics, DescribesASample) {
  const Description found = describe(Values{9, 2, 4, 4, 4, 5, 5, 7});
  EXPECT_THAT((Values{found.least, found.most, found.mean, found.median}),
              ElementsAre(2, 9, 5, 4.5));
  EXPECT_DOUBLE_EQ(found.deviation, std::sqrt(32.0 / 7));
  EXPECT_EQ(describe(Values{0.1, 0.1, 0.1}).deviation, 0);
  EXPECT_TRUE(std::isnan(describe(Values{1}).deviation));
  EXPECT_TRUE(std::isnan(describe({}).mean));
  EXPECT_EQ(quantile({HUGE_VAL, 1, 2}, 0.5), 2);
}

TEST(Statistics, TheExactRankSumTestCountsEveryOrdering) {
  constexpr unsigned kSize = 11;
  for (const std::size_t first_size : {1U, 3U, 5U, 9U}) {
    std::vector<RankSum> orderings;
    for (unsigned bits = 0; bits < 1U << kSize; ++bits) {
      Values first;
      Values second;
      for (unsigned i = 0; i < kSize; ++i) ((bits >> i & 1U) != 0 ? first : second).push_back(i);
      if (first.size() == first_size) orderings.push_back(rank_sum(first, second));
    }
    const double middle = static_cast<double>(first_size * (kSize - first_size)) / 2;
    for (const RankSum& test : orderings) {
      double as_far = 0;
      for (const RankSum& other : orderings)
        as_far += std::abs(other.u - middle) >= std::abs(test.u - middle) ? 1 : 0;
      EXPECT_NEAR(test.p, as_far / static_cast<double>(orderings.size()), 1e-14);
    }
  }
}

TEST(Statistics, SamplesThatOnlyTieDoNotDiffer) {
  const Values same(12, 3.0);
  EXPECT_EQ(rank_sum(same, same).p, 1);
  EXPECT_EQ(friedman(std::vector{same, same}).p, 1);
}

TEST(Statistics, HolmsStepsNeverFallOrPassOne) {
  EXPECT_THAT(holm(Values{0.04, 0.01, 0.03, 0.005}),
              Pointwise(DoubleNear(1e-15), {0.06, 0.03, 0.06, 0.02}));
  EXPECT_THAT(holm(Values{0.7, 0.6}), ElementsAre(1, 1));
}

TEST(Statistics, FriedmanGivesThePublishedRanksOfPublishedMeans) {
  // Wang et al. 2018, tables X and XI: TDA, CMA-ES, MSO, CLPSO, JADE, SHADE and DEEM.
  std::vector<Values> power{{12861, 12870, 12850, 12875, 12890, 12924, 13042},
                            {16413, 16586, 16252, 16304, 16358, 16466, 16958},
                            {19640, 19638, 18682, 18824, 18916, 19135, 19982},
                            {22831, 22789, 21366, 21747, 21779, 22115, 23525},
                            {26089, 25929, 23928, 24738, 24610, 25134, 26815},
                            {29432, 28899, 26601, 27731, 27450, 28116, 30440},
                            {40618, 38036, 34206, 36894, 36195, 37411, 41644},
                            {51564, 46384, 40711, 45931, 44114, 45924, 52609},
                            {60755, 52407, 44972, 53432, 50421, 52174, 62332}};
  for (Values& block : power) {
    for (double& value : block) value = -value;
  }
  EXPECT_THAT(friedman(power).mean_ranks,
              Pointwise(DoubleNear(1e-4), {2.6667, 3.2222, 7.0, 4.8889, 5.3333, 3.8889, 1.0}));
}

std::vector<Costs> scattered(std::size_t objectives, std::size_t first, std::size_t count) {
  std::vector<Costs> points;
  for (std::size_t i = first; i < first + count; ++i) {
    Costs& point = points.emplace_back();
    for (const std::size_t p : {2U, 3U, 5U, 7U, 11U}) {
      point.push_back(
          static_cast<double>(((i + 1) * (i + 1) * p * p * 37 + i * p + p * p * p) % 101));
    }
    point.resize(objectives);
  }
  return points;
}

TEST(FrontQuality, AgreesWithPymoo) {
  struct Expected {
    std::size_t objectives;
    std::size_t joint_size;
    double hypervolume;
    double igd;
    double rni;
  };
  // From pymoo 0.6.2: HV, IGD and NonDominatedSorting, on the same scaled points.
  for (const Expected& pymoo : {Expected{3, 6, 0.823477828624335, 0.26002518231083255, 0.15},
                                {4, 20, 0.6556033682755562, 0.215801553709569, 0.325},
                                {5, 37, 0.4473036906789527, 0.21555355473642795, 0.475}}) {
    const std::vector<Costs> run = scattered(pymoo.objectives, 0, 40);
    std::vector<Costs> all = scattered(pymoo.objectives, 50, 40);
    all.insert(all.end(), run.begin(), run.end());
    const FrontBox box = FrontBox::around(all);
    const std::vector<Costs> target = box.scaled(joint_front(all));
    EXPECT_EQ(target.size(), pymoo.joint_size);
    EXPECT_NEAR(box.covered_by(run), pymoo.hypervolume, 1e-14);
    EXPECT_NEAR(inverted_generational_distance(box.scaled(run), target), pymoo.igd, 1e-14);
    EXPECT_EQ(non_dominated_ratio(run), pymoo.rni);
  }
}

TEST(FrontQuality, TheJointFrontIsTheNonDominatedPointsWithoutRepeats) {
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    std::vector<Costs> points(30, Costs(3));
    for (Costs& point : points) {
      for (double& cost : point) cost = static_cast<double>(random.index(5));
    }
    const std::vector<Costs> front = non_dominated(points);
    EXPECT_THAT(joint_front(points),
                ::testing::ElementsAreArray(std::set(front.begin(), front.end())));
  }
}

TEST(FrontQuality, RdiCountsOnlyRepeatsThatNothingDominates) {
  EXPECT_EQ(duplicate_ratio(
                std::vector<Costs>{{0, 1}, {0, 1}, {0, 1}, {1, 0}, {2, 2}, {2, 2}, {3, 3}, {4, 4}}),
            0.25);
}

TEST(FrontQuality, OnePointStillHasABox) {
  const std::vector<Costs> point{{-1e20, 0}};
  EXPECT_EQ(FrontBox::around(point).covered_by(point), 1);
}

}  // namespace
}  // namespace skerry::statistics
