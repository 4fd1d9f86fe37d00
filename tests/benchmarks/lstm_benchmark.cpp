// skerry's side of lstm_peer.py. Usage: lstm_benchmark SAMPLES INPUTS STEPS BATCH WIDTH...
// Each line of output is a name and its numbers.

#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <string>

#include "learning/training.hpp"

int main(int argc, char** argv) {
  using namespace skerry::learning;
  if (argc < 6) return 2;
  std::vector<std::size_t> sizes;
  for (int i = 1; i < argc; ++i) sizes.push_back(std::stoul(argv[i]));
  const Shape shape{sizes[1], sizes[2], {sizes.begin() + 4, sizes.end()}};
  const Regimen regimen{.batch = sizes[3]};

  skerry::Random random(1);
  std::vector<float> table((sizes[0] + shape.steps) * shape.inputs);
  for (float& value : table) value = static_cast<float>(random.normal());
  std::vector<Sample> samples;
  std::vector<float> targets;
  for (std::size_t i = 0; i < sizes[0]; ++i) {
    targets.push_back(table[i * shape.inputs] + table[(i + shape.steps - 1) * shape.inputs]);
    samples.push_back({i, targets.back()});
  }

  const auto batch = std::span(samples).first(regimen.batch);
  Network network;
  std::vector<double> seconds;
  for (int repeat = 0; repeat < 3; ++repeat) {
    const std::clock_t start = std::clock();
    network = train(shape, regimen, {table, samples, batch.first(1)}).network;
    seconds.push_back(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  std::vector<float> gradient(shape.weights());
  Lstm(network).differentiate(table, batch, gradient);

  const auto print = [](const char* name, const std::vector<float>& values) {
    fmt::print("{} {}\n", name, fmt::join(values, " "));
  };
  fmt::print("seconds {}\n", *std::min_element(seconds.begin(), seconds.end()));
  fmt::print("nominal {}\n", epoch_seconds(shape, regimen.batch, samples.size(), 1));
  print("table", table);
  print("targets", targets);
  print("weights", network.weights);
  print("predictions", predict(network, table, batch));
  print("gradient", gradient);
}
