#include <gmock/gmock.h>

#include <algorithm>
#include <numbers>

#include "sea/built_in_climates.hpp"
#include "support/input_errors.hpp"
#include "wave/fast/fine_grid.hpp"
#include "wave/fast/frequency_sampler.hpp"
#include "wave_cases.hpp"

namespace skerry::wave {
namespace {

using skerry::testing::input_error_of;
using ::testing::HasSubstr;

double estimate(Problem& problem, const Design& design, const Approximation& approximation,
                std::span<double> gradient = {}) {
  std::vector<double> power(1);
  problem.approximate(design, approximation, power, gradient);
  return power[0];
}

TEST(WaveSampling, DrawsItsShareOfTheBand) {
  const Climate climate = sea::built_in_climate("perth-like");
  const Band band = choose_band({16}, climate);
  const FrequencySampler sampler({16}, climate, band);
  const auto size = static_cast<double>(std::count(band.begin(), band.end(), 1));
  for (const double share : {0.0, 0.1, 0.5, 0.97, 1.0}) {
    for (std::uint64_t draw = 0; draw < 20; ++draw) {
      const std::vector<double> weights = sampler.weights(share, draw);
      EXPECT_EQ(std::count_if(weights.begin(), weights.end(), [](double w) { return w > 0; }),
                std::max(1L, std::lround(share * size)));
    }
  }
}

TEST(WaveSampling, TheWholeSampleIsTheModelItself) {
  for (const int buoys : {1, 6}) {
    const auto problem = make({{"buoys", buoys}, {"pto", "per-buoy"}});
    Random random(1);
    const Design design = problem->random_design(random);
    std::vector<double> power(1);
    Design expected(design.size());
    Design gradient(design.size());
    problem->evaluate_with_gradient(design, power, expected);
    EXPECT_EQ(estimate(*problem, design, {.draw = 5}, gradient), power[0]);
    EXPECT_EQ(gradient, expected);
  }
}

TEST(WaveSampling, AFifthOfTheBandEstimatesThePowerCloselyAndWithoutBias) {
  constexpr int kDraws = 400;
  for (const std::string pto : {"fixed", "per-buoy", "per-frequency"}) {
    const auto problem = make({{"buoys", 16}, {"pto", pto}});
    Random random(1);
    const Design design = problem->random_design(random);
    const double power = estimate(*problem, design, {});
    double sum = 0;
    double squares = 0;
    for (std::uint64_t draw = 0; draw < kDraws; ++draw) {
      const double error = estimate(*problem, design, {.sample = 0.2, .draw = draw}) / power - 1;
      sum += error;
      squares += error * error;
    }
    EXPECT_GT(squares, 0) << pto;
    EXPECT_LT(std::sqrt(squares / kDraws), 0.02) << pto;
    EXPECT_LT(std::abs(sum), 4 * std::sqrt(squares)) << pto;
  }
}

TEST(WaveSampling, TheGradientIsThatOfTheEstimate) {
  for (const std::string pto : {"fixed", "per-buoy"}) {
    const auto problem = make({{"buoys", 4}, {"pto", pto}});
    Random random(2);
    const Design design = problem->random_design(random);
    const Approximation approximation{.sample = 0.2, .draw = 3};
    Design gradient(design.size());
    EXPECT_EQ(estimate(*problem, design, approximation, gradient),
              estimate(*problem, design, approximation));
    for (std::size_t i = 0; i < design.size(); ++i) {
      const double step = i < 8 ? 0.1 : 200;
      Design ahead = design;
      Design behind = design;
      ahead[i] += step;
      behind[i] -= step;
      const double rise =
          estimate(*problem, ahead, approximation) - estimate(*problem, behind, approximation);
      EXPECT_NEAR(2 * step * gradient[i], rise, 0.2 + 1e-3 * std::abs(rise)) << pto << i;
    }
  }
}

TEST(WaveGrid, TheKeysSetTheFrequencies) {
  const auto problem = make(
      {{"buoys", 1}, {"frequencies", 3}, {"lowest_frequency", 0.5}, {"highest_frequency", 1.1}});
  const Climate climate = sea::built_in_climate("perth-like", {3, 0.5, 1.1});
  EXPECT_THAT(climate.frequencies, ::testing::Pointwise(::testing::DoubleEq(), {0.5, 0.8, 1.1}));
  EXPECT_NEAR(problem->report(Design{0, 0}).objectives[0] / isolated_power(climate), 1, 1e-12);
  // Spectra are integrated, so a finer grid keeps the sum.
  EXPECT_NEAR(isolated_power(sea::built_in_climate("perth-like", {200, 0.1, 3})) /
                  isolated_power(sea::built_in_climate("perth-like")),
              1, 1e-3);
}

TEST(WaveGrid, TheFastModelHoldsOnTheWidestGrid) {
  const auto problem = make({{"buoys", 9},
                             {"frequencies", 80},
                             {"lowest_frequency", 0.1},
                             {"highest_frequency", 3},
                             {"pto", "per-frequency"}});
  EXPECT_EQ(problem->variables().size(), 9U * 162);
  Random random(1);
  const Design design = problem->random_design(random);
  EXPECT_NEAR(estimate(*problem, design, {}) / problem->report(design).objectives[0], 1,
              kFastTolerance);
  const InputFile file{"d.csv", problem->write_design(design)};
  EXPECT_EQ(problem->read_design(file), design);
  EXPECT_THAT(input_error_of([&] {
                return make({{"pto", "per-frequency"}})->read_design(file);
              }),
              HasSubstr("--set problem.frequencies=80"));
}

TEST(WaveGrid, RefusesAnEmptyRange) {
  EXPECT_THAT(input_error_of([] {
                make({{"lowest_frequency", 2.5}});
              }),
              HasSubstr("must be below"));
  EXPECT_THAT(input_error_of([] {
                make({{"lowest_frequency", 0.1}, {"highest_frequency", 0.12}});
              }),
              HasSubstr("absorbs nothing"));
}

TEST(WaveFineGrid, SpreadsEachHeadingOverItsBin) {
  EXPECT_EQ(usual_heading_bin(spread_sea(9, 12)), 30);
  EXPECT_EQ(usual_heading_bin(spread_sea(9, 2)), 15);
  EXPECT_EQ(usual_heading_bin(sea::make_climate({{355, 9, 2, 1}, {5, 9, 2, 1}})), 10);
  const Climate climate = spread_sea(9, 1);
  const Climate fine = refined(climate, 15);
  ASSERT_EQ(fine.frequencies.size(), 197U);
  ASSERT_EQ(fine.headings.size(), 5U);
  EXPECT_NEAR(fine.headings[0] * 180 / std::numbers::pi, -6, 1e-12);
  EXPECT_NEAR(fine.headings[4] * 180 / std::numbers::pi, 6, 1e-12);
  EXPECT_NEAR(fine.weights[68][1] * 20 / climate.weights[17][0], 1, 1e-12);
}

TEST(WaveFineGrid, MetricsAreThoseOfTheFullModelOnThatGrid) {
  const auto problem = make({{"buoys", 4}});
  const Design design{0, 0, 0, 60, 280, 100, 200, 280};
  const Climate fine = refined(sea::built_in_climate("perth-like"), 15);
  const double expected = full_power({4}, fine, design);
  const Report report = problem->report(design);
  EXPECT_NEAR(metric(report, "fine_power").at(0) / expected, 1, 2e-5);
  EXPECT_NEAR(metric(report, "fine_q_factor").at(0), expected / 4 / isolated_power(fine), 2e-5);
  EXPECT_GT(std::abs(report.objectives[0] / expected - 1), 1e-4);
}

TEST(WaveFineGrid, InterpolatesSettingsPerFrequency) {
  const auto ramp = [](std::size_t frequencies) {
    Design design{0, 0};
    for (std::size_t l = 0; l < frequencies; ++l) {
      design.push_back(5e5 * static_cast<double>(l) / static_cast<double>(frequencies - 1));
    }
    design.insert(design.end(), frequencies, 6e4);
    return design;
  };
  const Report coarse = make({{"buoys", 1}, {"pto", "per-frequency"}})->report(ramp(50));
  const Report fine =
      make({{"buoys", 1}, {"pto", "per-frequency"}, {"frequencies", 197}})->report(ramp(197));
  EXPECT_NEAR(metric(coarse, "fine_power").at(0) / fine.objectives[0], 1, 1e-6);
}

}  // namespace
}  // namespace skerry::wave
