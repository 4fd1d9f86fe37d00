#include "skerry/state.hpp"

#include <gmock/gmock.h>

#include <set>

#include "skerry/random.hpp"
#include "skerry/solution.hpp"

namespace skerry {
namespace {

struct Everything {
  std::uint64_t large = 0;
  std::vector<bool> bits;
  std::vector<std::string> words;
  std::vector<Solution> solutions;

  void state(Archive& archive) {
    archive.field("large", large);
    archive.field("bits", bits);
    archive.field("words", words);
    if (archive.holds("solutions")) archive.field("solutions", solutions);
  }
};

TEST(Archive, RestoresWhatItSaved) {
  Everything saved{~std::uint64_t{0}, {true, false}, {"", "b"}, {{{1, 2}, {3}, 0.5}, {}}};
  Everything restored;
  Archive::restore(restored, Archive::save(saved));
  EXPECT_EQ(restored.large, saved.large);
  EXPECT_EQ(restored.bits, saved.bits);
  EXPECT_EQ(restored.words, saved.words);
  ASSERT_EQ(restored.solutions.size(), 2);
  EXPECT_EQ(restored.solutions[0].design, saved.solutions[0].design);
  EXPECT_TRUE(restored.solutions[1].failed());
}

TEST(Archive, ToleratesOnlyGuardedFieldsBeingAbsent) {
  Everything object;
  State state = Archive::save(object);
  std::erase_if(state, [](const auto& entry) { return entry.first.starts_with("solutions"); });
  EXPECT_NO_THROW(Archive::restore(object, state));
  state.erase("bits");
  EXPECT_THAT([&] { Archive::restore(object, state); },
              ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr("'bits'")));
}

TEST(Random, FollowsTheDefinitionOfXoshiro256PlusPlus) {
  Random random(0);
  Archive::restore(random, {{"words", std::vector<std::int64_t>{1, 2, 3, 4}}});
  // rotl(1 + 4, 23) + 1; then the words are 7, 0, 262146 and 6 << 45.
  EXPECT_EQ(random(), 41943041U);
  EXPECT_EQ(random(), 58720359U);
}

TEST(Random, NeighbouringSeedsAndStreamsDiffer) {
  std::set<std::uint64_t> first_draws;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    for (std::uint64_t stream = 0; stream < 30; ++stream)
      first_draws.insert(Random(seed, stream)());
  }
  EXPECT_EQ(first_draws.size(), 900);
}

}  // namespace
}  // namespace skerry
