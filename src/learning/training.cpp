#include "learning/training.hpp"

#include <algorithm>
#include <cmath>

namespace skerry::learning {
namespace {

void clip(std::span<float> gradient) {
  float squares = 0;
  for (const float slope : gradient) squares += slope * slope;
  if (squares <= 1) return;
  const float scale = 1 / std::sqrt(squares);
  for (float& slope : gradient) slope *= scale;
}

/// Calls `visit` on each mini-batch, and `attend` after it.
template <class Visit>
void in_batches(std::span<const Sample> samples, std::size_t size,
                const std::function<void()>& attend, Visit visit) {
  for (std::size_t first = 0; first < samples.size(); first += size) {
    visit(samples.subspan(first, std::min(size, samples.size() - first)));
    if (attend) attend();
  }
}

}  // namespace

Trained train(const Shape& shape, const Regimen& regimen, const Examples& examples,
              const std::function<void()>& attend) {
  Random random(regimen.seed);
  Trained best{Network::drawn(shape, random)};
  Lstm lstm(best.network);
  std::vector<float> weights = best.network.weights;
  std::vector<float> average = weights;
  std::vector<float> gradient(weights.size());
  std::vector<float> predictions(std::min(regimen.batch, examples.validation.size()));
  std::vector<Sample> order(examples.training.begin(), examples.training.end());
  Optimiser optimiser(regimen.rule, regimen.rate, weights.size());

  for (std::size_t stale = 0; best.epochs < regimen.epochs && stale < regimen.patience;) {
    random.shuffle(order);
    float batches = 0;
    in_batches(order, regimen.batch, attend, [&](std::span<const Sample> batch) {
      lstm.load(weights);
      lstm.differentiate(examples.table, batch, gradient);
      clip(gradient);
      optimiser.step(weights, gradient);
      // The kth mini-batch counts k times.
      const float share = 2 / (++batches + 1);
      for (std::size_t i = 0; i < weights.size(); ++i) {
        average[i] += share * (weights[i] - average[i]);
      }
    });

    lstm.load(average);
    double squares = 0;
    in_batches(examples.validation, regimen.batch, attend, [&](std::span<const Sample> batch) {
      lstm.predict(examples.table, batch, predictions);
      for (std::size_t i = 0; i < batch.size(); ++i) {
        const double miss = predictions[i] - batch[i].target;
        squares += miss * miss;
      }
    });
    const double error = squares / static_cast<double>(examples.validation.size());
    ++best.epochs;
    ++stale;
    if (error < best.error) {
      best.error = error;
      best.network.weights = average;
      stale = 0;
    }
  }
  return best;
}

double epoch_seconds(const Shape& shape, std::size_t batch, std::size_t training_samples,
                     std::size_t validation_samples) {
  const auto samples = static_cast<double>(training_samples);
  const double updates = std::ceil(samples / static_cast<double>(batch));
  return (samples + static_cast<double>(validation_samples) / 3) * shape.training_seconds() +
         updates * 3e-9 * static_cast<double>(shape.weights());
}

}  // namespace skerry::learning
