#include <gmock/gmock.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "sea/built_in_climates.hpp"
#include "skerry/pair_model.hpp"
#include "support/input_errors.hpp"
#include "wave/fast/pair_spline.hpp"
#include "wave/input/design_file.hpp"
#include "wave/prices.hpp"
#include "wave_cases.hpp"

namespace skerry::wave {
namespace {

using skerry::testing::input_error_of;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Names = std::vector<std::string>;

Climate climate_of(const std::string& rows) {
  return sea::read_climate({"sea.csv", "hs_m,tp_s,direction_deg,probability\n" + rows});
}

TEST(WaveClimate, OneSeaGivesKnownWeightsAndPower) {
  const Climate climate = climate_of("2,9,0,1\n");
  EXPECT_NEAR(climate.weights[10][0], 0.02112845, 1e-8);
  EXPECT_NEAR(climate.weights[17][0], 0.03011454, 1e-8);
  EXPECT_NEAR(climate.weights[30][0], 0.00525744, 1e-8);
  EXPECT_NEAR(isolated_power(climate), 122481.09, 0.01);
}

TEST(WaveProblem, APairsGainIsThatOfTheFullModel) {
  const auto pair = make({});
  const double q_factor = metric(pair->report(Design{10, 20, 70, 5}), "q_factor").at(0);
  const auto farm = make({{"buoys", 30}, {"pto", "per-buoy"}});
  EXPECT_NEAR(farm->pair_gain(60, -15), 2 * (q_factor - 1), 2 * kFastTolerance);
  EXPECT_GT(std::abs(q_factor - 1), 20 * kFastTolerance);
}

TEST(WaveProblem, PairsInClosedFormGainAsTheFullModelsDo) {
  const std::vector<Point> offsets{{50, 0}, {60, -15}, {-35, 140}, {0, -400}, {900, 700}};
  for (const char* sea : {"perth-fitted", "sydney-fitted"}) {
    std::vector<float> gains(offsets.size());
    make({{"climate", sea}, {"buoys", 30}, {"pto", "per-buoy"}})
        ->pair_model()
        ->pair_gains(offsets, gains);
    const auto pair = make({{"climate", sea}});
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      const Report report = pair->report(Design{0, 0, offsets[i].x, offsets[i].y});
      EXPECT_NEAR(gains[i], 2 * (metric(report, "q_factor").at(0) - 1), 2 * kFastTolerance) << i;
    }
  }
}

TEST(WaveProblem, TheCoarseModelFollowsTheFastOneAndHasItsOwnGradient) {
  for (const char* sea : {"perth-fitted", "sydney-fitted"}) {
    const auto farm = make({{"climate", sea}, {"buoys", 49}});
    ASSERT_GT(farm->prices().coarse, 0);
    Random random(1);
    const Design design = farm->random_design(random);
    std::array<double, 1> fast{};
    std::vector<double> fast_slopes(98);
    farm->evaluate_with_gradient(design, fast, fast_slopes);
    const auto coarse = [&](const Design& at, std::span<double> slopes) {
      std::array<double, 1> power{};
      farm->approximate(at, {.coarse = true}, power, slopes);
      return power[0];
    };
    std::vector<double> slopes(98);
    EXPECT_NEAR(coarse(design, slopes), fast[0], 0.005 * fast[0]);
    double error = 0;
    double size = 0;
    Design ahead = design;
    Design behind = design;
    for (std::size_t k = 0; k < 98; ++k) {
      error += std::pow(slopes[k] - fast_slopes[k], 2);
      size += slopes[k] * slopes[k];
      ahead[k] += 1e-3 * slopes[k];
      behind[k] -= 1e-3 * slopes[k];
    }
    EXPECT_LT(std::sqrt(error / size), 0.15);
    EXPECT_NEAR((coarse(ahead, {}) - coarse(behind, {})) / 2e-3, size, 0.01 * size);
  }
}

TEST(WavePrices, LeaveOutACoarseModelWhoseTableWouldStallARank) {
  const FarmRules rules{{.buoys = 400}, default_lease(400), {"power"}};
  for (const int headings : {12, 720}) {
    const Climate climate = spread_sea(9, headings);
    const Band band(climate.frequencies.size(), 1);
    EXPECT_EQ(wave_prices(rules, climate, band, 0).coarse > 0, headings == 12);
  }
}

TEST(PairSpline, PassesThroughItsTableAndFollowsASmoothOne) {
  const auto gain = [](double x, double y) { return std::sin(x / 30) * std::cos(y / 45); };
  std::vector<float> table;
  for (int row = -20; row <= 20; ++row) {
    for (int column = -20; column <= 20; ++column)
      table.push_back(static_cast<float>(gain(8.0 * column, 8.0 * row)));
  }
  const PairSpline spline(table, 8, 20);
  EXPECT_NEAR(spline.at({24, -40}).value, gain(24, -40), 1e-6);
  const auto [value, slope] = spline.at({-13, 61});
  EXPECT_NEAR(value, gain(-13, 61), 1e-4);
  EXPECT_NEAR(slope.x, std::cos(13.0 / 30) * std::cos(61.0 / 45) / 30, 1e-5);
  EXPECT_NEAR(slope.y, std::sin(13.0 / 30) * std::sin(61.0 / 45) / 45, 1e-5);
  EXPECT_EQ(spline.at({0, 153}).value, 0);
}

TEST(WaveClimate, IgnoresRowOrderWholeTurnsAndEmptyBins) {
  const Climate one = climate_of("2,9,350,0.1\n1,7,20,0.7\n3,11,350,0.2\n1.5,8,350,0.3\n");
  const Climate other =
      climate_of("1.5,8,-10,0.3\n3,11,350,0.2\n4,0,90,0\n1,7,380,0.7\n2,9,350,0.1\n");
  EXPECT_EQ(one.headings, other.headings);
  EXPECT_EQ(one.weights, other.weights);
}

TEST(WaveClimate, CalmsCountAsTime) {
  EXPECT_DOUBLE_EQ(isolated_power(climate_of("2,9,0,25\n0,0,0,75\n")),
                   isolated_power(climate_of("2,9,0,1\n")) / 4);
}

TEST(WaveClimate, BadFilesNameTheLineAndTheCure) {
  std::string hindcast;
  for (int i = 0; i < 400; ++i) hindcast += "2,9," + std::to_string(i / 2.0) + ",1\n";
  const std::pair<std::string, std::string> cases[] = {
      {"2,9,0,1\n-2,9,0,1\n", "sea.csv:3: hs_m is -2; give the significant wave height in metres"},
      {"250,9,0,1\n", "sea.csv:2: hs_m is 250"},
      {"2,0,0,1\n", "sea.csv:2: tp_s is 0; give the peak period in seconds"},
      {"2,9,-999,1\n", "sea.csv:2: direction_deg is -999"},
      {"2,9,0,-0.1\n", "sea.csv:2: probability is -0.1"},
      {"2,9,0,0\n", "sea.csv:1: every probability is 0"},
      {"0,9,0,1\n", "sea.csv:1: these seas have no waves"},
      {hindcast, "sea.csv:1: there are 400 different directions"}};
  for (const auto& bad : cases) {
    EXPECT_THAT(input_error_of([&] { climate_of(bad.first); }), HasSubstr(bad.second));
  }
}

TEST(WaveProblem, BuiltInClimatesAreLabelledAndHaveShortNames) {
  const Design design{0, 0, 60, 30};
  for (const std::string name : {"perth", "sydney", "adelaide", "tasmania"}) {
    const auto brief = make({{"climate", name}});
    EXPECT_THAT(brief->summary(), HasSubstr("synthetic " + name + "-like"));
    EXPECT_EQ(brief->report(design).objectives,
              make({{"climate", name + "-like"}})->report(design).objectives);
  }
}

TEST(WaveProblem, RefusesBadKeys) {
  const auto error_of = [](const Keys& keys) { return input_error_of([&] { make(keys); }); };
  EXPECT_THAT(error_of({{"climate", "pert"}}),
              HasSubstr("perth-like, sydney-like, adelaide-like, tasmania-like"));
  EXPECT_THAT(error_of({{"climate", "absent.csv"}}), HasSubstr("absent.csv"));
  EXPECT_THAT(error_of({{"buoys", 49}, {"side", 100}}),
              HasSubstr("49 buoys do not fit 50 m apart"));
  EXPECT_THAT(error_of({{"spacing", 5}}), HasSubstr("'spacing' must be"));
  EXPECT_THAT(error_of({{"buoys", 30}, {"boundary", "circle:60"}}),
              AllOf(HasSubstr("30 buoys do not fit 50 m apart on a site of 120 by 120 m"),
                    HasSubstr("widen 'boundary'")));
  EXPECT_THAT(error_of({{"side", 300}, {"boundary", "circle:60"}}), HasSubstr("keep one"));
  Options empty;
  EXPECT_THAT(input_error_of([&] { wave_entry().make(empty); }), HasSubstr("'climate'"));
}

TEST(WaveProblem, ObjectivesComeInTheOrderAsked) {
  const auto problem = make({{"buoys", 3}, {"objectives", Names{"area", "power", "cable"}}});
  const Design design{0, 0, 60, 0, 0, 80};
  const Report report = problem->report(design);
  const double power = full_power({3}, sea::built_in_climate("perth-like"), design);
  EXPECT_THAT(report.objectives, ElementsAre(2400, power, 140));
  EXPECT_EQ(metric(report, "buoy_power").size(), 3U);
  std::vector<double> values(3);
  EXPECT_EQ(problem->evaluate(design, values), 0);
  EXPECT_THAT(values, ElementsAre(2400, ::testing::DoubleNear(power, power * kFastTolerance), 140));
  EXPECT_FALSE(problem->has_gradient());
  for (const IslandPlan& island : problem->portfolio()) EXPECT_NE(island.algorithm, "polish");
}

TEST(WaveProblem, ALoneBuoyHasAQFactorOfOne) {
  EXPECT_NEAR(metric(make({{"buoys", 1}})->report(Design{5, 5}), "q_factor").at(0), 1, 1e-13);
}

TEST(WaveProblem, InfeasibleDesignsHaveFiniteResults) {
  const auto problem = make({{"buoys", 3}, {"pto", "per-buoy"}});
  const Design sound{0, 0, 60, 0, 0, 80, 4e5, 1e5, 4e5, 1e5, 4e5, 1e5};
  const std::pair<std::size_t, double> changes[] = {{2, 0},     {2, 1e-9}, {2, 20}, {2, -70},
                                                    {2, 1e150}, {6, -1e7}, {7, 0},  {7, 1e200}};
  for (const auto& [variable, value] : changes) {
    SCOPED_TRACE(value);
    Design design = sound;
    design[variable] = value;
    const Report report = problem->report(design);
    EXPECT_GT(report.violation, 0);
    EXPECT_EQ(report.faults.size(), 1U);
    EXPECT_TRUE(std::isfinite(report.objectives[0]));
    std::vector<double> power(1);
    Design gradient(design.size());
    EXPECT_EQ(problem->evaluate_with_gradient(design, power, gradient), report.violation);
    EXPECT_TRUE(std::isfinite(std::accumulate(gradient.begin(), gradient.end(), power[0])));
  }
}

TEST(WaveProblem, APartialLayoutScoresAsASmallerFarm) {
  for (const std::string& pto : pto_mode_names()) {
    const auto large = make({{"buoys", 5}, {"pto", pto}});
    const auto small = make({{"buoys", 3}, {"pto", pto}});
    Random random(1);
    const Design design = small->random_design(random);
    const Report expected = small->report(design);
    const Report report = large->report(design);
    EXPECT_EQ(report.objectives, expected.objectives);
    EXPECT_EQ(metric(report, "q_factor"), metric(expected, "q_factor"));
    EXPECT_THAT(report.faults, ElementsAre("there are 3 rows of 5"));
    EXPECT_EQ(large->write_design(design), small->write_design(design));
    std::vector<double> power(1);
    EXPECT_EQ(large->evaluate(large->random_design(random), power), 0);
    EXPECT_EQ(large->evaluate(design, power), 100);
    EXPECT_NEAR(power[0] / report.objectives[0], 1, kFastTolerance);
  }
}

TEST(WaveProblem, AnAddedBuoyHasTheDefaultPto) {
  Design design{0, 0, 1, 5e4};
  make({{"pto", "per-buoy"}})->layout()->add_point(design, {60, 0});
  EXPECT_THAT(design, ElementsAre(0, 0, 60, 0, 1, 5e4, Pto().stiffness, Pto().damping));
}

TEST(WaveProblem, ASiteInUtmCoordinatesLosesNoPrecision) {
  const auto far = make({{"buoys", 20}, {"boundary", "circle:400,380000,6460000"}});
  const auto near = make({{"buoys", 20}, {"boundary", "circle:400"}});
  Random random(1);
  const Design design = far->random_design(random);
  Design shifted = design;
  for (std::size_t i = 0; i < design.size(); ++i) shifted[i] -= i % 2 == 0 ? 380000 : 6460000;
  std::vector<double> there(1);
  std::vector<double> here(1);
  EXPECT_EQ(far->evaluate(design, there), 0);
  near->evaluate(shifted, here);
  EXPECT_NEAR(there[0] / here[0], 1, 1e-8);
  EXPECT_NEAR(far->report(design).objectives[0] / near->report(shifted).objectives[0], 1, 1e-9);
  EXPECT_GT(far->evaluate(shifted, here), 0);
}

TEST(WaveProblem, ExclusionZonesTakeGroundFromTheLease) {
  const std::string zone =
      ::testing::TempDir() + "wave_zone_" + std::to_string(::getpid()) + ".csv";
  std::ofstream(zone) << "x,y\n40,-10\n210,-10\n210,210\n40,210\n";
  const auto problem = make({{"side", 200}, {"exclusions", zone}});
  EXPECT_EQ(problem->report(Design{0, 0, 40, 100}).violation, 0);
  EXPECT_THAT(problem->report(Design{0, 0, 70, 100}).faults,
              ElementsAre(HasSubstr("30 m outside the site")));
  EXPECT_THAT(input_error_of([&] {
                make({{"buoys", 16}, {"side", 200}, {"exclusions", zone}});
              }),
              HasSubstr("16 buoys do not fit 50 m apart on a 200 m square with exclusion zones"));
  std::filesystem::remove(zone);
}

TEST(WaveDesignFile, RoundTripsEveryBit) {
  for (const std::string& pto : pto_mode_names()) {
    const auto problem = make({{"buoys", 3}, {"pto", pto}});
    Random random(1);
    const Design design = problem->random_design(random);
    EXPECT_EQ(problem->read_design({"d.csv", problem->write_design(design)}), design);
  }
  EXPECT_EQ(write_design_file({2, PtoMode::per_buoy}, Design{0, 0.1, 60, 5, 1, 2, 3, 4}),
            "x,y,k,d\n0,0.1,1,2\n60,5,3,4\n");
}

TEST(WaveDesignFile, MismatchesSayWhichKeyToSet) {
  const auto error_of = [](const Farm& farm, const std::string& text) {
    return input_error_of([&] { read_design_file(farm, {"d.csv", text}); });
  };
  EXPECT_THAT(error_of({1}, "x,y\n0,0\n0,60\n"),
              AllOf(HasSubstr("d.csv:3:"), HasSubstr("--set problem.buoys=2")));
  EXPECT_THAT(error_of({1}, "x,y,k,d\n0,0,1,1\n"), HasSubstr("--set problem.pto=per-buoy"));
  EXPECT_THAT(error_of({1, PtoMode::per_buoy}, "x,y\n0,0\n"), HasSubstr("--set problem.pto=fixed"));
  EXPECT_THAT(error_of({1}, write_design_file({1, PtoMode::per_frequency}, Design(102))),
              HasSubstr("--set problem.pto=per-frequency"));
  EXPECT_THAT(error_of({1}, "x,y,k\n0,0,1\n"), HasSubstr("no column 'd'"));
  EXPECT_THAT(error_of({1}, "x,y,k,k0\n0,0,1,1\n"), HasSubstr("keep one kind"));
}

/// Results of N. Sergiienko's simulator, which are not part of this repository.
class WaveReference : public ::testing::Test {
 protected:
  void SetUp() override {
    if (std::getenv("SKERRY_DATA") != nullptr) return;
    ASSERT_EQ(std::getenv("CI"), nullptr) << "CI must set SKERRY_DATA";
    GTEST_SKIP() << "SKERRY_DATA does not name the folder of reference data";
  }

  /// `path` has no extension, since settings per frequency lie in a second file.
  static std::pair<Farm, Design> read_farm(const std::string& path) {
    const InputFile file = data_file(path + ".csv");
    const Table table(file, {"x", "y"});
    Farm farm{table.rows(), table.has("k") ? PtoMode::per_buoy : PtoMode::fixed};
    Design design = read_design_file(farm, file);
    if (!path.ends_with("by_frequency")) return {farm, design};
    farm.pto_mode = PtoMode::per_frequency;
    design.resize(farm.variables());
    const Table settings(data_file(path + "_settings.csv"), {"buoy", "frequency", "k", "d"});
    for (std::size_t row = 0; row < settings.rows(); ++row) {
      const auto buoy = static_cast<std::size_t>(settings.number(row, "buoy"));
      const auto frequency = static_cast<std::size_t>(settings.number(row, "frequency"));
      design[farm.stiffness_index(buoy, frequency)] = settings.number(row, "k");
      design[farm.damping_index(buoy, frequency)] = settings.number(row, "d");
    }
    return {farm, design};
  }

  /// Returns the full model's report, having held the fast model to it.
  static Report checked_report(const std::string& layout, const std::string& climate) {
    const auto [farm, design] = read_farm(layout);
    const auto problem = make({{"climate", std::getenv("SKERRY_DATA") + ("/" + climate)},
                               {"buoys", static_cast<std::int64_t>(farm.buoys)},
                               {"pto", pto_mode_names()[static_cast<int>(farm.pto_mode)]}});
    Report report = problem->report(design);
    std::vector<double> fast(1);
    problem->evaluate(design, fast);
    EXPECT_NEAR(fast[0] / report.objectives[0], 1, kFastTolerance);
    return report;
  }

  static void check_folder(const std::string& folder) {
    const Table expected(data_file(folder + "expected.csv"), {"layout", "climate", "power_w"});
    const Table per_buoy(data_file(folder + "per_buoy.csv"), {"layout", "climate", "buoy"});
    std::size_t buoys_checked = 0;
    for (std::size_t row = 0; row < expected.rows(); ++row) {
      const std::string& layout = expected.text(row, "layout");
      const std::string& climate = expected.text(row, "climate");
      SCOPED_TRACE(layout);
      SCOPED_TRACE(climate);
      const Report report = checked_report(folder + layout.substr(0, layout.rfind('.')), climate);
      const double tolerance = std::stod(expected.text(row, "note").substr(sizeof "rtol"));
      EXPECT_NEAR(report.objectives[0] / expected.number(row, "power_w"), 1, tolerance);
      EXPECT_NEAR(metric(report, "q_factor").at(0) / expected.number(row, "q_factor"), 1,
                  tolerance);

      const std::vector<double> watts = metric(report, "buoy_power");
      // The simulator's own error on far pairs shows more in one buoy than in the total.
      const double each = watts.size() <= 4 ? 1e-7 : watts.size() <= 16 ? 1e-5 : 3e-4;
      for (std::size_t i = 0; i < per_buoy.rows(); ++i) {
        if (per_buoy.text(i, "layout") != layout || per_buoy.text(i, "climate") != climate)
          continue;
        const auto buoy = static_cast<std::size_t>(per_buoy.number(i, "buoy"));
        EXPECT_NEAR(watts.at(buoy) / per_buoy.number(i, "power_w"), 1, each) << "buoy " << buoy;
        ++buoys_checked;
      }
    }
    EXPECT_EQ(buoys_checked, per_buoy.rows());
  }
};

TEST_F(WaveReference, EveryExpectedRowHolds) { check_folder("reference/wave/"); }

TEST_F(WaveReference, EveryFurtherRowHolds) { check_folder("reference/wave/more/"); }

TEST_F(WaveReference, PublishedRecordsHaveTheirTruePower) {
  const std::tuple<std::string, std::string, double> records[] = {{"perth", "_49", 4072624},
                                                                  {"sydney", "_49", 4136588},
                                                                  {"perth", "_100_sound", 7347369},
                                                                  {"sydney", "_100", 7399335}};
  for (const auto& [site, size, watts] : records) {
    const Report report = checked_report(std::string("data/wave/best_").append(site).append(size),
                                         "data/wave/climate_" + site + ".csv");
    EXPECT_NEAR(report.objectives[0], watts, 1) << site << size;
  }
}

}  // namespace
}  // namespace skerry::wave
