#include <gtest/gtest.h>
#include <hwy/targets.h>
#include <rapidcheck.h>

#include <algorithm>
#include <limits>
#include <numbers>

#include "sea/built_in_climates.hpp"
#include "wave/model/free_surface.hpp"
#include "wave_cases.hpp"

namespace skerry::wave {
namespace {

void expect_close(Complex actual, Complex expected, double tolerance = 1e-6) {
  EXPECT_LE(std::abs(actual - expected), tolerance * std::abs(expected))
      << actual << " should be " << expected;
}

Climate regular_wave(double omega, double heading) {
  Climate climate;
  climate.headings = {heading};
  climate.frequencies = {omega};
  climate.weights = {{1}};
  return climate;
}

Design grid(std::size_t buoys, std::size_t columns, double spacing) {
  Design design;
  for (std::size_t i = 0; i < buoys; ++i) {
    const std::size_t row = i / columns;
    design.push_back(spacing * static_cast<double>(i % columns));
    design.push_back(spacing * static_cast<double>(row));
  }
  return design;
}

/// Steepest ascent with shrinking steps, which exploits any error that the fast model has.
Design climbed(FastModel& model, Design design) {
  constexpr int kSteps = 150;
  const Layout lease = default_lease(design.size() / 2);
  Random random(1);
  Design gradient(design.size());
  for (int step = kSteps; step > 0; --step) {
    model.power(design, gradient);
    const double squares =
        std::inner_product(gradient.begin(), gradient.end(), gradient.begin(), 0.0);
    const double scale =
        15.0 * step / kSteps / std::sqrt(squares / static_cast<double>(lease.count()));
    for (std::size_t i = 0; i < design.size(); ++i) design[i] += scale * gradient[i];
    lease.repair(design, random);
  }
  return design;
}

TEST(Buoy, MatchesKnownValuesAtThreeFrequencies) {
  struct Known {
    double omega, power;
    Complex image_2, image_6, reply_20, reply_21, reply_22, reply_53, heave, surge;
  };
  // clang-format off
  const Known cases[] = {
      {0.5, 7980.477, {7.657275e-4, -6.923011e-5}, {3.080201e-6, -2.923966e-11},
       {-1.590513e-5, -4.384000e-5}, {4.811412e-5, -3.574768e-5}, {6.813202e-5, -1.225040e-5},
       {6.709619e-9, -4.466025e-11}, {0.9013241, -0.06925084}, {0.8644356, -0.06031698}},
      {0.8, 687944.2, {1.136201e-3, -6.147125e-4}, {3.891117e-6, -1.115088e-8},
       {-1.668413e-4, 2.064651e-4}, {-2.310835e-4, -1.449395e-4}, {7.694337e-6, -2.953008e-4},
       {8.164421e-8, -6.033045e-8}, {0.6327716, -3.000871}, {1.421102, -2.854394}},
      {1.2, 68329.42, {4.805775e-4, -1.898290e-3}, {6.799939e-6, -8.825306e-7},
       {-1.338745e-4, -5.400830e-4}, {5.301369e-4, -1.785925e-4}, {2.628246e-4, 4.914332e-4},
       {-1.183386e-6, 1.413135e-6}, {-0.4988991, -0.3287485}, {-0.5095108, -0.3131364}}};
  // clang-format on
  for (const Known& known : cases) {
    SCOPED_TRACE(known.omega);
    const Buoy buoy(known.omega);
    const double k = buoy.wavenumber();
    const auto reply = [&](int p, int q) {
      return travelling_factor(p, k) * hankel_functions(50 * k)[q] / std::pow(kRadius, p + 1) +
             near_field(k, 50)[coupling_index(p, q)] / std::pow(50, p + 1);
    };
    expect_close(buoy.isolated_power({}), known.power);
    expect_close(own_image(2, k) / std::pow(kRadius, 3), known.image_2);
    expect_close(own_image(6, k) / std::pow(kRadius, 7), known.image_6);
    expect_close(reply(2, 0), known.reply_20);
    expect_close(reply(2, 1), known.reply_21);
    expect_close(reply(2, 2), known.reply_22);
    expect_close(reply(5, 3), known.reply_53);
    expect_close(1.0 / buoy.scattering(0, {}).inverse_strength.value, known.heave);
    expect_close(1.0 / buoy.scattering(1, {}).inverse_strength.value, known.surge);
  }
}

TEST(FullModel, MatchesKnownPowersOfTwoBuoys) {
  const Design design{0, 0, 40, 30};
  const auto along = full_model_powers({2}, regular_wave(0.8, 0), design);
  expect_close(along[0], 694594.74, 3e-8);
  expect_close(along[1], 499186.10, 3e-8);
  const auto oblique = full_model_powers({2}, regular_wave(0.8, 0.5), design);
  expect_close(oblique[0], 687914.20, 3e-8);
  expect_close(oblique[1], 556414.77, 3e-8);
}

TEST(FullModel, IterationAgreesWithFactorisation) {
  const Climate climate = sea::built_in_climate("sydney-like");
  const Farm tuned{7, PtoMode::per_frequency};
  // The last two overlap, and the heap stalls the iteration.
  const std::pair<Farm, Design> cases[] = {{tuned, random_farm(tuned, 1)},
                                           {{12}, grid(12, 4, 50)},
                                           {{4}, grid(4, 2, 9)},
                                           {{12}, grid(12, 4, 1)}};
  for (const auto& [farm, design] : cases) {
    expect_close(full_power(farm, climate, design),
                 full_power(farm, climate, design, FullSolver::direct), 1e-10);
  }
}

/// Runs on each instruction set that this build and processor share.
class FastTarget : public ::testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

INSTANTIATE_TEST_SUITE_P(Wave, FastTarget, ::testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& target) { return hwy::TargetName(target.param); });

TEST_P(FastTarget, MatchesKnownValuesOfTwoBuoys) {
  const Pto pto;
  const Design design{0, 0, 40, 30, pto.stiffness, pto.damping, pto.stiffness, pto.damping};
  Design gradient(design.size());
  FastModel model({2, PtoMode::per_buoy}, regular_wave(0.8, 0), Band{1});
  expect_close(model.power(design, gradient), 694590.02 + 499170.19, 2e-6);
  // The known slopes come from an interpolated table, and are small beside the 3 kW/m of the terms.
  EXPECT_NEAR(gradient[2], -0.91116, 0.3);
  EXPECT_NEAR(gradient[3], 20.4637, 0.3);
  expect_close(gradient[4], -2.438947, 2e-5);
  expect_close(gradient[5], -2.670340, 2e-5);
  expect_close(gradient[6], -2.406692, 2e-5);
  expect_close(gradient[7], -2.831479, 2e-5);
}

TEST_P(FastTarget, FollowsTheFullModelAtAwkwardSizes) {
  const std::pair<std::size_t, int> sizes[] = {{1, 3},  {2, 72}, {3, 17}, {5, 9},
                                               {15, 8}, {16, 2}, {17, 1}, {33, 1}};
  for (const auto& [buoys, headings] : sizes) {
    SCOPED_TRACE(buoys);
    const Farm farm{buoys};
    const Climate climate = spread_sea(9, headings);
    const Design design = random_farm(farm, buoys);
    expect_close(fast_model(farm, climate).power(design), full_power(farm, climate, design),
                 kFastTolerance);
  }
}

/// Compares slopes along random directions in the variables from `first` to `last`.
void expect_slopes(FastModel& model, const Design& design, std::size_t first, std::size_t last,
                   double step) {
  Design gradient(design.size());
  model.power(design, gradient);
  Random random(2);
  for (int trial = 0; trial < 3; ++trial) {
    Design direction(design.size());
    double predicted = 0;
    double squares = 0;
    for (std::size_t i = first; i < last; ++i) {
      direction[i] = random.chance(0.5) ? step : -step;
      predicted += gradient[i] * direction[i];
      squares += std::pow(gradient[i] * step, 2);
    }
    const auto difference = [&](double steps) {
      Design ahead = design;
      Design behind = design;
      for (std::size_t i = first; i < last; ++i) {
        ahead[i] += steps * direction[i];
        behind[i] -= steps * direction[i];
      }
      return model.power(ahead) - model.power(behind);
    };
    // Fourth order, since single precision calls for long steps.
    EXPECT_NEAR((8 * difference(1) - difference(2)) / 12, predicted, 2e-3 * std::sqrt(squares));
  }
}

TEST_P(FastTarget, GradientMatchesFiniteDifferences) {
  const std::pair<Farm, int> cases[] = {{{2}, 1},
                                        {{5}, 19},
                                        {{67}, 3},
                                        {{18, PtoMode::per_buoy}, 9},
                                        {{4, PtoMode::per_frequency}, 2}};
  for (const auto& [farm, headings] : cases) {
    SCOPED_TRACE(farm.buoys);
    FastModel model = fast_model(farm, spread_sea(9, headings));
    const Design design = random_farm(farm, 3);
    expect_slopes(model, design, 0, 2 * farm.buoys, 0.5);
    if (farm.settings() > 0) expect_slopes(model, design, 2 * farm.buoys, design.size(), 500);
  }
  FastModel short_waves = fast_model({18}, spread_sea(3.5, 2));
  expect_slopes(short_waves, random_farm({18}, 3), 0, 36, 0.1);
  const Farm tuned{6, PtoMode::per_buoy};
  FastModel tuned_in_short_waves = fast_model(tuned, spread_sea(3.5, 2));
  expect_slopes(tuned_in_short_waves, random_farm(tuned, 3), 12, 24, 500);
  FastModel partial = fast_model({9, PtoMode::per_buoy}, spread_sea(9, 2));
  expect_slopes(partial, random_farm(tuned, 3), 0, 12, 0.5);
  expect_slopes(partial, random_farm(tuned, 3), 12, 24, 500);
  FastModel crowded = fast_model({4}, spread_sea(9, 1));
  expect_slopes(crowded, grid(4, 2, 15), 0, 8, 0.25);
}

TEST_P(FastTarget, ResultDependsOnTheDesignAlone) {
  const Farm farm{19, PtoMode::per_buoy};
  const Climate climate = sea::built_in_climate("sydney-like");
  const Design design = random_farm(farm, 4);
  Design expected(design.size());
  const double power = fast_model(farm, climate).power(design, expected);

  FastModel used = fast_model(farm, climate);
  Design gradient(design.size());
  for (const Design& earlier : {random_farm(farm, 5), Design(design.size(), 0),
                                Design(design.size(), std::numeric_limits<double>::quiet_NaN())}) {
    used.power(earlier, gradient);
    EXPECT_EQ(used.power(design), power);
    EXPECT_EQ(used.power(design, gradient), power);
    EXPECT_EQ(gradient, expected);
  }
}

TEST(FastModel, FollowsTheFullModelInEverySea) {
  std::vector<Climate> climates{spread_sea(6, 1), spread_sea(20, 1)};
  for (const std::string& name : sea::built_in_climate_names())
    climates.push_back(sea::built_in_climate(name));
  const Farm farm{20};
  for (std::size_t c = 0; c < climates.size(); ++c) {
    SCOPED_TRACE(c);
    FastModel model = fast_model(farm, climates[c]);
    const Design random = random_farm(farm, c);
    for (const Design& design :
         {random, grid(20, 5, 50), grid(20, 1, 50), climbed(model, random)}) {
      expect_close(model.power(design), full_power(farm, climates[c], design), kFastTolerance);
    }
  }
}

TEST(FastModel, NeedsHigherOrdersOnlyInShortOrNarrowSeas) {
  const auto highest = [](const Climate& climate) {
    const Band band = choose_band({49}, climate);
    return *std::max_element(band.begin(), band.end());
  };
  for (const std::string& name : sea::built_in_climate_names()) {
    EXPECT_EQ(highest(sea::built_in_climate(name)), 1) << name;
  }
  EXPECT_EQ(highest(spread_sea(4, 1)), 3);
}

// Three unknowns a buoy miss the row by 3 %. Dense grids in such seas are a known limit, and are
// left out (docs/wave.md).
TEST(FastModel, FollowsTheFullModelInVeryShortWaves) {
  const Farm farm{16};
  for (const Climate& climate : {spread_sea(3, 1), spread_sea(4.5, 2)}) {
    FastModel model = fast_model(farm, climate);
    const Design random = random_farm(farm, 1);
    for (const Design& design : {random, grid(16, 16, 50), climbed(model, random)}) {
      expect_close(model.power(design), full_power(farm, climate, design), kFastTolerance);
    }
  }
}

TEST(FastModel, FollowsTheFullModelWithAnyPto) {
  const Climate climate = sea::built_in_climate("perth-like");
  for (const PtoMode mode : {PtoMode::per_buoy, PtoMode::per_frequency}) {
    const Farm farm{16, mode};
    FastModel model = fast_model(farm, climate);
    Design design = random_farm(farm, 6);
    expect_close(model.power(design), full_power(farm, climate, design), kFastTolerance);
    std::fill(design.begin() + 32, design.end(), kLowestPto.damping);  // Soft, for long waves.
    expect_close(model.power(design), full_power(farm, climate, design), kFastTolerance);
  }
}

TEST(WaveModels, IgnoreTranslationNumberingAndRotationWithTheSea) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Random random(seed);
    const Farm farm{2 + random.index(3)};
    const Design design = random_farm(farm, seed);
    const double turn = random.uniform(0, 2 * std::numbers::pi);
    const Complex shift(random.uniform(-1e5, 1e5), random.uniform(-1e5, 1e5));
    std::vector<std::size_t> order(farm.buoys);
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    Design moved;
    for (const std::size_t i : order) {
      const Complex at = Complex(design[2 * i], design[2 * i + 1]) * std::polar(1.0, turn) + shift;
      moved.insert(moved.end(), {at.real(), at.imag()});
    }
    const double omega = random.uniform(0.4, 1.4);
    const Climate sea = regular_wave(omega, 1);
    const Climate turned = regular_wave(omega, 1 + turn);

    const auto before = full_model_powers(farm, sea, design);
    const auto after = full_model_powers(farm, turned, moved);
    for (std::size_t i = 0; i < farm.buoys; ++i) {
      RC_ASSERT(std::abs(after[i] / before[order[i]] - 1) < 1e-9);
    }
    const double ratio =
        fast_model(farm, turned).power(moved) / fast_model(farm, sea).power(design);
    RC_ASSERT(std::abs(ratio - 1) < 5e-6);
  }));
}

}  // namespace
}  // namespace skerry::wave
