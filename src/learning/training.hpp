#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include "learning/lstm.hpp"
#include "learning/optimiser.hpp"

namespace skerry::learning {

struct Regimen {
  Optimiser::Rule rule = Optimiser::Rule::adam;
  double rate = 1e-3;
  std::size_t batch = 64;
  std::size_t epochs = 1;    ///< At most.
  std::size_t patience = 1;  ///< Epochs in a row with no better validation that end the training.
  std::uint64_t seed = 1;    ///< Of the first weights, and of the samples' order.
};

/// Inputs and targets should be of about unit size. Neither list may be empty.
struct Examples {
  std::span<const float> table;
  std::span<const Sample> training;
  std::span<const Sample> validation;
};

struct Trained {
  Network network;  ///< After the epoch that validated best.
  /// Its mean squared error in validation; infinite if no epoch gave a number.
  double error = std::numeric_limits<double>::infinity();
  std::size_t epochs = 0;  ///< That were run.
};

/// Gradients are clipped to unit length. An epoch's result is an average of the weights along it,
/// which takes out most of the mini-batches' noise. `attend` is called after every mini-batch, and
/// may throw.
Trained train(const Shape& shape, const Regimen& regimen, const Examples& examples,
              const std::function<void()>& attend = {});

/// Nominal seconds.
double epoch_seconds(const Shape& shape, std::size_t batch, std::size_t training_samples,
                     std::size_t validation_samples);

}  // namespace skerry::learning
