#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <numeric>

#include "archipelago/epoch_scheduler.hpp"
#include "archipelago/front.hpp"
#include "archipelago/rank_map.hpp"
#include "archipelago/topology.hpp"

namespace skerry {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

TEST(Topology, HasTheNeighboursThatItsNameSays) {
  EXPECT_THAT(Topology("ring", 5, 1).targets(4, 0), ElementsAre(0));
  EXPECT_THAT(Topology("ring", 5, 1, 3).targets(3, 0), ElementsAre(0, 1, 4));
  EXPECT_THAT(Topology("random", 3, 1, 9).targets(1, 0), ElementsAre(0, 2));
  EXPECT_THAT(Topology("fully-connected", 4, 1).targets(2, 0), ElementsAre(0, 1, 3));
  EXPECT_THAT(Topology("torus", 12, 1).targets(0, 0), ElementsAre(1, 3, 4, 8));
  EXPECT_THAT(Topology("torus", 7, 1).targets(0, 0), ElementsAre(1, 6));
  EXPECT_THAT(Topology("none", 4, 1).targets(0, 0), IsEmpty());
  EXPECT_THAT(Topology("ring", 1, 1).targets(0, 0), IsEmpty());
}

TEST(Topology, TheRandomOneChangesWithEpochAndSeed) {
  const auto walk = [](std::uint64_t seed) {
    Topology topology("random", 50, seed);
    std::vector<std::size_t> targets(6);
    for (std::size_t epoch = 0; epoch < 6; ++epoch)
      targets[epoch] = topology.targets(0, epoch).at(0);
    return targets;
  };
  EXPECT_EQ(walk(1), walk(1));
  EXPECT_NE(walk(1), walk(2));
  EXPECT_NE(walk(1), std::vector<std::size_t>(6, walk(1)[0]));
}

RC_GTEST_PROP(Topology, SourcesMirrorTargets, (std::uint64_t seed, std::uint8_t epoch)) {
  const auto islands = *rc::gen::inRange<std::size_t>(1, 20);
  const std::string name = *rc::gen::element("ring", "fully-connected", "torus", "random");
  Topology topology(name, islands, seed, *rc::gen::inRange<std::size_t>(1, 5));
  std::vector<std::vector<std::size_t>> sources(islands);
  for (std::size_t i = 0; i < islands; ++i) {
    for (const std::size_t target : topology.targets(i, epoch)) sources[target].push_back(i);
  }
  for (std::size_t i = 0; i < islands; ++i) RC_ASSERT(topology.sources(i, epoch) == sources[i]);
}

RC_GTEST_PROP(EpochScheduler, SharesOutAsIfOneAtATime,
              (std::vector<std::uint8_t> starts, std::uint8_t extra)) {
  starts.push_back(0);
  std::vector<std::size_t> counts(starts.begin(), starts.end());
  std::vector<std::size_t> expected = counts;
  for (int i = 0; i < extra; ++i) ++*std::min_element(expected.begin(), expected.end());
  share_out(counts, extra);
  RC_ASSERT(counts == expected);
}

RC_GTEST_PROP(RankMap, GivesEveryRankOneJobAndCrewsOfOneSize, ()) {
  const auto islands = *rc::gen::inRange<std::size_t>(1, 50);
  const RankMap rank_map{islands, islands + *rc::gen::inRange<std::size_t>(0, 200)};
  std::vector<int> jobs(rank_map.ranks);
  for (std::size_t island = 0; island < islands; ++island) {
    ++jobs.at(rank_map.rank_of(island));
    for (const std::size_t rank : rank_map.helpers_of(island)) ++jobs.at(rank);
    RC_ASSERT(rank_map.helpers_of(0).size() - rank_map.helpers_of(island).size() <= 1U);
  }
  if (rank_map.spares() > 0 && rank_map.ranks > kFanOut) ++jobs[0];  // It coordinates.
  RC_ASSERT(jobs == std::vector<int>(rank_map.ranks, 1));
}

TEST(Front, PrefersFeasibleAndRefusesRepeatsAndFailures) {
  Front front(1);
  EXPECT_FALSE(front.offer({}));
  EXPECT_TRUE(front.offer({{}, {1}, 2}));
  EXPECT_TRUE(front.offer({{}, {9}, 0}));
  EXPECT_FALSE(front.offer({{}, {9}, 0}));
  EXPECT_FALSE(front.offer({{}, {0}, 1e-9}));
  EXPECT_EQ(front.members().size(), 1);
}

TEST(Front, PruningKeepsTheEndsAndThinsTheCrowd) {
  Front front(4);
  std::size_t serial = 0;
  for (const double x : {0.0, 0.30, 0.31, 0.32, 0.7, 1.0}) front.offer({{}, {x, -x}, 0}, serial++);
  front.prune();
  EXPECT_THAT(front.serials(), ElementsAre(0, 3, 4, 5));
}

RC_GTEST_PROP(Front, HoldsExactlyTheUndominated, (std::uint64_t seed)) {
  Random random(seed);
  std::vector<Solution> all(40);
  Front front(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i] = {{}, {random.uniform(), random.uniform(), random.uniform()}, random.chance(0.3) * 1.0};
    front.offer(all[i], i);
  }
  std::vector<std::size_t> expected(all.size());
  std::iota(expected.begin(), expected.end(), 0);
  std::erase_if(expected, [&](std::size_t i) {
    return std::any_of(all.begin(), all.end(), [&](const auto& s) { return dominates(s, all[i]); });
  });
  RC_ASSERT(front.serials() == expected);
}

RC_GTEST_PROP(Front, TwoObjectivesKeepWhatThreeDoWithOneConstant, (std::uint64_t seed)) {
  Random random(seed);
  Front two(100);
  Front three(100);
  for (std::size_t i = 0; i < 200; ++i) {
    // Whole numbers, so that ties are common.
    const auto first = static_cast<double>(random.index(20));
    const double second = static_cast<double>(random.index(6)) - first;
    const double violation = i < 20 ? static_cast<double>(1 + random.index(2)) : 0;
    RC_ASSERT(two.offer({{}, {first, second}, violation}, i) ==
              three.offer({{}, {first, second, 0}, violation}, i));
    RC_ASSERT(two.serials() == three.serials());
  }
}

}  // namespace
}  // namespace skerry
