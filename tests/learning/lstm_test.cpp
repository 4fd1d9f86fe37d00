#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <cmath>
#include <stdexcept>

#include "learning/training.hpp"

namespace skerry::learning {
namespace {

using Rule = Optimiser::Rule;

/// Equations 6.6 to 6.11 of Neshat's thesis as they are written, in double precision.
double plain_prediction(const Shape& shape, const std::vector<double>& weights,
                        std::span<const float> table, const Sample& sample) {
  std::vector<std::vector<double>> sequence;
  for (std::size_t step = 0; step < shape.steps; ++step) {
    const auto row = table.subspan((sample.first_row + step) * shape.inputs, shape.inputs);
    sequence.emplace_back(row.begin(), row.end());
  }
  const auto sigmoid = [](double x) { return 1 / (1 + std::exp(-x)); };
  const double* matrix = weights.data();
  for (const std::size_t width : shape.widths) {
    const std::size_t rows = width + sequence[0].size() + 1;
    std::vector<double> output(width);
    std::vector<double> state(width);
    for (std::vector<double>& input : sequence) {
      std::vector<double> operands = output;
      operands.insert(operands.end(), input.begin(), input.end());
      operands.push_back(1);
      for (std::size_t j = 0; j < width; ++j) {
        const auto sum = [&](std::size_t gate) {
          double total = 0;
          for (std::size_t k = 0; k < rows; ++k) {
            total += operands[k] * matrix[(4 * k + gate) * width + j];
          }
          return total;
        };
        state[j] = sigmoid(sum(1)) * state[j] + sigmoid(sum(0)) * std::tanh(sum(2));
        output[j] = sigmoid(sum(3)) * std::tanh(state[j]);
      }
      input = output;
    }
    matrix += rows * 4 * width;
  }
  double prediction = weights.back();
  for (const double output : sequence.back()) prediction += *matrix++ * output;
  return prediction;
}

/// Noise, with a target that needs memory: the first step's first input times the last step's.
struct Noise {
  Noise(const Shape& shape, std::size_t count, std::uint64_t seed) {
    Random random(seed);
    table.resize((count + shape.steps) * shape.inputs);
    for (float& value : table) value = static_cast<float>(random.normal());
    for (std::size_t i = 0; i < count; ++i) {
      samples.push_back({i, table[i * shape.inputs] * table[(i + shape.steps - 1) * shape.inputs]});
    }
  }

  [[nodiscard]] Examples examples() const {
    const std::size_t held = samples.size() / 5;
    return {table, std::span(samples).subspan(held), std::span(samples).first(held)};
  }

  std::vector<float> table;
  std::vector<Sample> samples;
};

class LstmTarget : public ::testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

INSTANTIATE_TEST_SUITE_P(Learning, LstmTarget,
                         ::testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& target) { return hwy::TargetName(target.param); });

TEST_P(LstmTarget, FollowsTheEquationsAndFiniteDifferencesInAnyShape) {
  Random random(1);
  for (std::uint64_t trial = 0; trial < 16; ++trial) {
    SCOPED_TRACE(trial);
    Shape shape{1 + random.index(9), 1 + random.index(5), {}};
    while (shape.widths.size() <= trial % 3) shape.widths.push_back(1 + random.index(25));
    const Noise noise(shape, 1 + random.index(55), trial);
    Network network = Network::drawn(shape, random);
    for (float& weight : network.weights) weight *= 2;
    std::vector<double> weights(network.weights.begin(), network.weights.end());

    Lstm lstm(Network::drawn(shape, random));
    std::vector<float> gradient(weights.size());
    lstm.differentiate(noise.table, noise.samples, gradient);  // This must leave no trace.
    lstm.load(network.weights);
    lstm.differentiate(noise.table, noise.samples, gradient);

    const std::vector<float> predictions = predict(network, noise.table, noise.samples);
    for (std::size_t i = 0; i < predictions.size(); ++i) {
      ASSERT_NEAR(predictions[i], plain_prediction(shape, weights, noise.table, noise.samples[i]),
                  3e-6);
    }
    EXPECT_EQ(predict(network, noise.table, {&noise.samples.back(), 1})[0], predictions.back());

    const auto loss_with = [&](std::size_t i, double change) {
      std::vector<double> changed = weights;
      changed[i] += change;
      double sum = 0;
      for (const Sample& sample : noise.samples) {
        sum += std::pow(plain_prediction(shape, changed, noise.table, sample) - sample.target, 2);
      }
      return sum / static_cast<double>(noise.samples.size());
    };
    // From the last bias down, evenly through every layer.
    for (std::size_t back = 0; back < weights.size();
         back += 1 + random.index(weights.size() / 15 + 1)) {
      const std::size_t i = weights.size() - 1 - back;
      const double slope = (loss_with(i, 1e-5) - loss_with(i, -1e-5)) / 2e-5;
      ASSERT_NEAR(gradient[i], slope, 1e-6 + 1e-4 * std::abs(slope)) << i;
    }
  }
}

TEST_P(LstmTarget, SaturatesOnHugeInputs) {
  Random random(1);
  const Network network = Network::drawn({1, 2, {5}}, random);
  const std::vector<float> table{1e30F, -1e30F, 300};
  for (const Sample& sample : {Sample{0}, Sample{1}}) {
    EXPECT_NEAR(predict(network, table, {&sample, 1})[0],
                plain_prediction(network.shape, {network.weights.begin(), network.weights.end()},
                                 table, sample),
                1e-6);
  }
}

TEST(Optimiser, TakesTheStepsOfEachRule) {
  const auto after_two_steps = [](Rule rule) {
    Optimiser optimiser(rule, 0.1, 1);
    float weight = 0;
    for (const float slope : {2.0F, -1.0F}) optimiser.step({&weight, 1}, {&slope, 1});
    return weight;
  };
  EXPECT_NEAR(after_two_steps(Rule::sgd), -0.1 * (2 + 0.8), 1e-6);
  EXPECT_NEAR(after_two_steps(Rule::rmsprop), -0.1 * (2 / std::sqrt(0.4) - 1 / std::sqrt(0.46)),
              1e-6);
  EXPECT_NEAR(after_two_steps(Rule::adam),
              -0.1 * (1 + (0.08 / 0.19) / std::sqrt(0.004996 / 0.001999)), 1e-6);
}

TEST(Training, EveryRuleLearnsAProductAcrossTime) {
  const Shape shape{2, 4, {12, 8}};
  const Noise noise(shape, 2000, 1);
  for (const auto& [rule, rate] :
       {std::pair{Rule::sgd, 0.05}, {Rule::adam, 0.01}, {Rule::rmsprop, 0.01}}) {
    // The target's variance is 1, and no linear model explains any of it.
    EXPECT_LT(train(shape, {rule, rate, 32, 25, 25}, noise.examples()).error, 0.05);
  }
}

TEST(Training, TheSeedDecidesEveryBit) {
  const Shape shape{2, 3, {9}};
  const Noise noise(shape, 200, 1);
  const auto weights_from = [&](std::uint64_t seed) {
    return train(shape, {.epochs = 3, .seed = seed}, noise.examples()).network.weights;
  };
  EXPECT_EQ(weights_from(1), weights_from(1));
  EXPECT_NE(weights_from(1), weights_from(2));
}

TEST(Training, StopsEarlyAndKeepsTheBestEpoch) {
  const Shape shape{2, 3, {16}};
  Noise noise(shape, 100, 1);
  Random random(2);
  for (Sample& sample : noise.samples) sample.target = static_cast<float>(random.normal());
  const Trained stopped = train(shape, {Rule::adam, 0.02, 8, 500, 4}, noise.examples());
  ASSERT_LT(stopped.epochs, 50);
  const Trained best = train(shape, {Rule::adam, 0.02, 8, stopped.epochs - 4, 4}, noise.examples());
  EXPECT_EQ(stopped.network.weights, best.network.weights);

  const auto held = noise.examples().validation;
  const std::vector<float> predictions = predict(stopped.network, noise.table, held);
  double squares = 0;
  for (std::size_t i = 0; i < held.size(); ++i) {
    squares += std::pow(predictions[i] - held[i].target, 2);
  }
  EXPECT_NEAR(stopped.error, squares / 20, 1e-9);
}

TEST(Training, CanBeAbandonedAfterAnyMiniBatch) {
  const Shape shape{1, 2, {4}};
  const Noise noise(shape, 100, 1);
  int calls = 0;
  train(shape, {.batch = 10}, noise.examples(), [&] { ++calls; });
  EXPECT_EQ(calls, 10);
  EXPECT_THROW(train(shape, {}, noise.examples(), [] { throw std::range_error("stop"); }),
               std::range_error);
}

TEST(Network, IsRestoredExactlyOrRefused) {
  Random random(1);
  Network network = Network::drawn({3, 4, {5, 6}}, random);
  State saved = Archive::save(network);
  Network restored;
  Archive::restore(restored, saved);
  EXPECT_EQ(restored.weights, network.weights);
  saved["widths"] = std::vector<std::int64_t>{5, 7};
  EXPECT_THROW(Archive::restore(restored, saved), std::runtime_error);
}

}  // namespace
}  // namespace skerry::learning
