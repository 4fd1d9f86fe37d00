#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <limits>

#include "sea/built_in_climates.hpp"
#include "wave/fast/edit_model.hpp"
#include "wave_cases.hpp"

namespace skerry::wave {
namespace {

/// Between an update and a fresh solution, both in single precision.
constexpr double kRounding = 1e-6;

struct Trial {
  Edit edit;
  Design design;
};

/// A move, an addition or a removal by turns, with new PTO settings if they are variables.
Trial random_trial(const Farm& farm, const Design& base, int turn, Random& random) {
  const Layout layout(farm.buoys, default_lease(farm.buoys).site(), 50, Counting::partial,
                      std::vector<double>(2 * farm.settings()));
  const std::size_t count = layout.count_of(base);
  Trial trial{{static_cast<Edit::Kind>(turn % 3), random.index(count)}, base};
  if (trial.edit.kind == Edit::Kind::remove) {
    layout.remove_point(trial.design, trial.edit.point);
    return trial;
  }
  if (trial.edit.kind == Edit::Kind::add) {
    trial.edit.point = count;
    layout.add_point(trial.design, {});
  }
  set_point(trial.design, trial.edit.point, layout.site().random_point(random));
  for (std::size_t k = 0; k < layout.own_variables(); ++k) {
    trial.design[layout.own_start(trial.design, trial.edit.point) + k] = random.uniform(5e4, 4e5);
  }
  return trial;
}

class EditTarget : public ::testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

INSTANTIATE_TEST_SUITE_P(Wave, EditTarget, ::testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& target) { return hwy::TargetName(target.param); });

TEST_P(EditTarget, UpdatesAgreeWithFreshEvaluations) {
  // The short seas take five and seven unknowns a buoy.
  const std::pair<Farm, Climate> cases[] = {{{2}, spread_sea(9, 3)},
                                            {{5, PtoMode::per_frequency}, spread_sea(9, 19)},
                                            {{16, PtoMode::per_buoy}, spread_sea(12, 4)},
                                            {{7}, spread_sea(4, 1)},
                                            {{17}, spread_sea(3.5, 2)},
                                            {{35}, sea::built_in_climate("perth-like")}};
  for (const auto& [farm, climate] : cases) {
    SCOPED_TRACE(farm.buoys);
    EditModel edits(farm, climate, choose_band(farm, climate));
    FastModel model = fast_model(farm, climate);
    Random random(1);
    Design base = random_farm(farm, 2);
    for (int turn = 0; turn < 9; ++turn) {
      edits.set_base(base);
      EXPECT_EQ(edits.power(), model.power(base));
      const Trial trial = random_trial(farm, base, turn, random);
      EXPECT_NEAR(edits.power_after(trial.edit, trial.design) / model.power(trial.design), 1,
                  kRounding)
          << turn;
      if (turn == 2 || turn == 4) base = trial.design;
    }
  }
}

TEST_P(EditTarget, AScoreFollowsFromTheBaseAndTheEditAlone) {
  const Keys keys{{"buoys", 11}, {"pto", "per-buoy"}};
  const auto problem = make(keys);
  const auto used = problem->move_model();
  const auto neighbour = problem->move_model();
  const Farm farm{11, PtoMode::per_buoy};
  Random random(3);
  Design base = random_farm(farm, 4);
  std::vector<double> score(1);
  std::vector<double> expected(1);
  used->start(base, score);
  for (int turn = 0; turn < 9; ++turn) {
    const Trial trial = random_trial(farm, base, 2 * turn, random);
    // Neither another island's base nor a failed trial may leave a trace.
    const Design failed(base.size(), std::numeric_limits<double>::quiet_NaN());
    if (turn % 4 == 0) neighbour->start(failed, score);
    used->score({Edit::Kind::move, turn % 2 == 0 ? 0 : trial.edit.point % 10}, failed, score);

    const auto resumed = make(keys);
    const auto fresh = resumed->move_model();
    fresh->start(base, expected);
    EXPECT_EQ(used->shares(), fresh->shares());
    EXPECT_EQ(used->score(trial.edit, trial.design, score),
              fresh->score(trial.edit, trial.design, expected));
    EXPECT_EQ(score, expected);
    used->keep();
    base = trial.design;
  }
}

TEST(WaveEdits, SharesAreTheBuoysPowers) {
  for (const std::string pto : {"fixed", "per-frequency"}) {
    const auto problem = make({{"buoys", 9}, {"pto", pto}});
    Random random(1);
    const Design design = problem->random_design(random);
    const auto moves = problem->move_model();
    std::vector<double> power(1);
    moves->start(design, power);
    const std::vector<double> shares = moves->shares();
    const std::vector<double> watts = metric(problem->report(design), "buoy_power");
    ASSERT_EQ(shares.size(), 9U);
    for (std::size_t i = 0; i < 9; ++i) EXPECT_NEAR(shares[i] / watts[i], 1, 5e-4);
    EXPECT_NEAR(std::accumulate(shares.begin(), shares.end(), 0.0) / power[0], 1, 1e-12);
  }
}

TEST(WaveEdits, BuildAFarmFromNothingOnASiteInUtmCoordinates) {
  const auto problem = make({{"buoys", 12}, {"boundary", "circle:400,380000,6460000"}});
  Random random(1);
  const Design target = problem->random_design(random);
  Evaluator evaluator(*problem);
  evaluator.set_room(12);
  LayoutEditor editor(*problem);
  std::vector<double> power(1);
  for (std::size_t i = 0; i < 12; ++i) {
    const Solution& trial = editor.try_add(point_at(target, i), evaluator);
    EXPECT_EQ(trial.violation, problem->evaluate(trial.design, power));
    EXPECT_NEAR(-trial.costs[0] / power[0], 1, kRounding);
    editor.keep();
  }
  EXPECT_EQ(editor.current().violation, 0);
}

TEST(WaveEdits, AreCheapUnlessTheFactorsAreTooLargeToKeep) {
  const Prices prices = make({{"buoys", 100}})->prices();
  EXPECT_GT(prices.move, 0);
  EXPECT_LT(prices.move + prices.lift, prices.evaluation / 5);
  EXPECT_EQ(make({{"buoys", 1000}})->prices().move, 0);

  const Farm huge{1000};
  const Climate climate = sea::built_in_climate("perth-like");
  const Band band = choose_band(huge, climate);
  EditModel edits(huge, climate, band);
  edits.set_base(Design{0, 0, 60, 0});
  const Design edited{0, 0, 70, 10};
  EXPECT_EQ(edits.power_after({Edit::Kind::move, 1}, edited),
            FastModel(huge, climate, band).power(edited));
}

}  // namespace
}  // namespace skerry::wave
