#include <gmock/gmock.h>

#include <set>

#include "islands/inspection.hpp"

namespace skerry::testing {
namespace {

class Mixed : public Problem {
 public:
  Mixed()
      : Problem({{"x", -1, 1}, {"fixed", 7, 7}, {"size", 0, 3, "", {1, 2, 5, 9}}, {"y", 0, 8}},
                {{"cost"}}) {}

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    objectives[0] = design[0];
    return 0;
  }
};

std::multiset<Design> nodes(const std::vector<double>& xs, const std::vector<double>& ys) {
  std::multiset<Design> all;
  for (const double x : xs) {
    for (const double y : ys) {
      for (const double size : {0, 1, 2, 3}) all.insert({x, 7, size, y});
    }
  }
  return all;
}

TEST(Grid, VisitsEveryNodeOnceAndThenHalvesItsPitch) {
  Mixed problem;
  const std::vector<Design> path = first_designs("grid", problem, 36 + 100, {{"levels", 3}});
  EXPECT_EQ(std::multiset(path.begin(), path.begin() + 36), nodes({-1, 0, 1}, {0, 4, 8}));
  EXPECT_EQ(std::multiset(path.begin() + 36, path.end()),
            nodes({-1, -0.5, 0, 0.5, 1}, {0, 2, 4, 6, 8}));
  expect_resume_through_cycles("grid", problem, {{"levels", 2}});
}

TEST(Grid, VariesEveryVariableLongBeforeItEnds) {
  const std::vector<Design> path = first_designs("grid", *shifted("sphere", 40), 80);
  std::set<double> last;
  for (const Design& design : path) last.insert(design.back());
  EXPECT_EQ(last.size(), 5);
}

}  // namespace
}  // namespace skerry::testing
