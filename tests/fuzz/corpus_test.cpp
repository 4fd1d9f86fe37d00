#include <gtest/gtest.h>

#include "input/decode.hpp"
#include "targets.hpp"

namespace skerry::fuzz {
namespace {

// A seed that is refused would leave the fuzzer at the reader's first check. Files called bad-*
// once caused a fault.
TEST(Corpus, SeedsAreReadAndBadFilesAreRefused) {
  for (const auto& [name, target] : targets()) {
    std::size_t seeds = 0;
    for (const auto& file : std::filesystem::directory_iterator(SKERRY_CORPUS + name)) {
      const std::string bytes = read_bytes(file, {name});
      if (file.path().filename().string().starts_with("bad-")) {
        EXPECT_THROW(target(bytes), InputError) << file;
      } else {
        EXPECT_NO_THROW(target(bytes)) << file;
        ++seeds;
      }
    }
    EXPECT_GT(seeds, 0) << name;
  }
}

}  // namespace
}  // namespace skerry::fuzz
