#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "skerry/random.hpp"
#include "skerry/state.hpp"

namespace skerry::learning {

/// Stacked LSTM layers with forget gates and no peepholes (Neshat's thesis, equations 6.6 to 6.11),
/// and a linear unit that turns the last step's output into one number.
struct Shape {
  std::size_t inputs = 0;  ///< At each step.
  std::size_t steps = 0;
  std::vector<std::size_t> widths;

  [[nodiscard]] std::size_t weights() const;
  /// Nominal seconds to train on one sample once. Predicting takes about a third of that.
  [[nodiscard]] double training_seconds() const;
};

struct Network {
  Shape shape;
  /// Each layer is a matrix stored by rows: one for each of its own outputs, one for each input,
  /// and the biases. Its columns are the input, forget, candidate and output gates, a width each.
  /// The linear unit's weights and bias follow the last layer.
  std::vector<float> weights;

  /// Uniform within the inverse root of each layer's width, with the forget gates ajar.
  static Network drawn(const Shape& shape, Random& random);
  /// Throws std::runtime_error if restored weights do not fit their shape.
  void state(Archive& archive);
};

/// `steps` consecutive rows of a table that has `inputs` columns. Samples may overlap.
struct Sample {
  std::size_t first_row = 0;
  float target = 0;
};

/// The memory in which a network runs. Only construction allocates.
class Lstm {
 public:
  explicit Lstm(const Network& network);
  Lstm(const Lstm&) = delete;
  Lstm& operator=(const Lstm&) = delete;
  ~Lstm();

  /// Other weights for the same shape.
  void load(std::span<const float> weights);
  /// A sample's prediction does not depend on which others come with it.
  void predict(std::span<const float> table, std::span<const Sample> samples,
               std::span<float> predictions);
  /// The gradient of the samples' mean squared error, by backpropagation through time.
  void differentiate(std::span<const float> table, std::span<const Sample> samples,
                     std::span<float> gradient);

 private:
  class Layer;

  void forward(std::span<const float> table, std::span<const Sample> tile);
  [[nodiscard]] float prediction(std::size_t sample) const;

  Shape shape_;
  std::vector<Layer> layers_;
  std::vector<float> head_;  ///< The linear unit.
};

std::vector<float> predict(const Network& network, std::span<const float> table,
                           std::span<const Sample> samples);

}  // namespace skerry::learning
