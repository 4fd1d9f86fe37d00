#include "archipelago/lineage.hpp"

#include <gmock/gmock.h>

namespace skerry {
namespace {

using Descent = Evaluator::Descent;

/// A feasible solution whose design is its cost.
Solution costing(double cost) { return {{cost}, {cost}, 0}; }

/// An island that is saved and restored before everything that happens to it.
class Listener {
 public:
  explicit Listener(std::size_t island) : island_(island), lineage_(island, 1, island) {}

  Lineage* operator->() {
    const State saved = Archive::save(lineage_);
    lineage_ = Lineage(island_, 1, island_);
    Archive::restore(lineage_, saved);
    return &lineage_;
  }
  void finds(std::initializer_list<double> costs) {
    for (const double cost : costs) (*this)->evaluated(costing(cost), ++serial_);
  }
  void tells(Descent descent, double cost) {
    const Solution relative = costing(cost);
    (*this)->told(descent, descent == Descent::afresh ? nullptr : &relative);
  }
  void gets(double cost, Listener& from, bool is_accepted = true) {
    (*this)->received(costing(cost), from.line(cost), is_accepted);
  }
  Line line(double cost) { return (*this)->line_of(costing(cost)); }

 private:
  std::size_t island_;
  Lineage lineage_;
  std::size_t serial_ = 0;
};

class TwoIslands : public ::testing::Test {
 protected:
  TwoIslands() {
    a_.finds({100, 120, 60});
    b_.finds({90, 80});
  }

  Listener a_{0};
  Listener b_{1};
};

TEST_F(TwoIslands, ASilentSearchContinuesTheBestThatItAccepted) {
  b_.gets(60, a_);
  b_.finds({70, 55});
  a_.gets(55, b_);
  a_.finds({54});
  const Line line = a_.line(54);
  EXPECT_EQ(line.first, 100);
  EXPECT_EQ(line.gain_of(0), 41);
  EXPECT_EQ(line.gain_of(1), 5);
  EXPECT_EQ(line.later_gain_of(0), 1);
  EXPECT_EQ(line.later_gain(), 6);
}

TEST_F(TwoIslands, MakingAMigrantAgainIsNoGain) {
  b_.gets(60, a_);
  b_.tells(Descent::afresh, 0);
  b_.finds({95, 60, 58});
  EXPECT_EQ(b_.line(58).gain_of(0), 40);
  EXPECT_EQ(b_.line(58).gain_of(1), 2);
}

TEST_F(TwoIslands, ARefusedMigrantGetsNoCredit) {
  b_.gets(60, a_, false);
  b_.finds({55});
  EXPECT_EQ(b_.line(55).gain_of(1), 35);
  EXPECT_EQ(b_.line(55).gain_of(0), 0);
}

TEST_F(TwoIslands, ASearchThatNamesParentsFollowsOnlyThose) {
  b_.tells(Descent::from_parent, 80);
  b_.gets(60, a_);
  b_.finds({50});
  EXPECT_EQ(b_.line(50).gain_of(1), 40);
  b_.tells(Descent::from_parent, 60);
  b_.finds({58});
  EXPECT_EQ(b_.line(58).gain_of(0), 40);
  EXPECT_EQ(b_.line(58).gain_of(1), 2);
  b_.tells(Descent::from_parent, 50);
  b_.tells(Descent::from_parent, 12345);  // It is unknown.
  b_.finds({49});
  EXPECT_EQ(b_.line(49).gain_of(1), 41);
}

TEST_F(TwoIslands, AFreshStartOwesNothingToEarlierLines) {
  b_.gets(60, a_);
  b_.tells(Descent::afresh, 0);
  b_->evaluated({{1}, {1}, 0.5}, 99);
  b_.finds({200, 10});
  EXPECT_EQ(b_.line(10).first, 200);
  EXPECT_EQ(b_.line(10).gain_of(1), 190);
  EXPECT_EQ(b_.line(10).gain(), 190);
}

TEST_F(TwoIslands, BorrowedGainGoesToTheFinderAndNotTheCarrier) {
  Listener carrier(2);
  carrier.gets(80, b_);
  a_.gets(80, carrier);
  a_.tells(Descent::borrowed, 80);
  a_.finds({57});
  a_.tells(Descent::from_parent, 57);
  a_.finds({56});
  const Line line = a_.line(56);
  EXPECT_EQ(line.gain_of(0), 41);
  EXPECT_EQ(line.gain_of(1), 3);
  EXPECT_EQ(line.gain_of(2), 0);
}

TEST_F(TwoIslands, EachAlgorithmOfAnIslandKeepsItsLine) {
  a_->take_up(1);
  a_.finds({500, 400});
  EXPECT_EQ(a_.line(400).first, 500);
  a_->take_up(0);
  a_.finds({59});
  EXPECT_EQ(a_.line(59).gain(), 41);
}

TEST_F(TwoIslands, TheBestLineOutlastsManyRestarts) {
  for (int i = 0; i < 300; ++i) {
    a_.tells(Descent::afresh, 0);
    a_.finds({1000.0 + i});
  }
  a_.tells(Descent::from_parent, 60);
  a_.finds({59});
  EXPECT_EQ(a_.line(59).first, 100);
}

TEST(Line, StaysSmallAndStillAddsUp) {
  Line line;
  line.credit(0, 7);
  for (std::size_t island = 5000; island > 0; --island)
    line.credit(island, static_cast<double>(island));
  EXPECT_EQ(line.later.size(), Line::kMostCredits);
  EXPECT_EQ(Line::from(line.numbers()).gain(), 7 + 5000.0 * 5001 / 2);
  EXPECT_EQ(line.gain_of(4990), 4990);
}

}  // namespace
}  // namespace skerry
