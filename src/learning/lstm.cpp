#include "learning/lstm.hpp"

#include <hwy/aligned_allocator.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <new>
#include <stdexcept>

#include "learning/kernels.hpp"

namespace skerry::learning {
namespace {

/// A mini-batch goes forward and back in tiles of this many samples, which stay in cache.
constexpr std::size_t kTile = 24;
constexpr std::size_t kGates = 4;

using Matrix = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Block = Eigen::Map<Matrix, Eigen::Unaligned, Eigen::OuterStride<>>;
using Row = Eigen::Map<Eigen::RowVectorXf>;
using ConstRow = Eigen::Map<const Eigen::RowVectorXf>;

std::size_t padded(std::size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

std::size_t layer_weights(std::size_t inputs, std::size_t width) {
  return (width + inputs + 1) * kGates * width;
}

/// A matrix of zeros whose rows start on whole vectors.
class Buffer {
 public:
  // With a stride that is a large power of two, a column's rows would evict each other from cache.
  Buffer(std::size_t rows, std::size_t columns)
      : rows_(rows),
        stride_(padded(columns) + (padded(columns) % 64 == 0 ? 16 : 0)),
        values_(hwy::AllocateAligned<float>(rows * stride_)) {
    if (!values_) throw std::bad_alloc();
    clear();
  }

  void clear() { std::fill_n(values_.get(), rows_ * stride_, 0.0F); }
  [[nodiscard]] Rows from(std::size_t row, std::size_t column = 0) const {
    return {values_.get() + row * stride_ + column, stride_};
  }
  [[nodiscard]] Block block(std::size_t row, std::size_t column, std::size_t rows,
                            std::size_t columns) const {
    return {from(row, column).data, static_cast<Eigen::Index>(rows),
            static_cast<Eigen::Index>(columns), Eigen::OuterStride<>(stride_)};
  }

 private:
  std::size_t rows_;
  std::size_t stride_;
  hwy::AlignedFreeUniquePtr<float[]> values_;
};

}  // namespace

std::size_t Shape::weights() const {
  std::size_t count = 0;
  std::size_t below = inputs;
  for (const std::size_t width : widths) count += layer_weights(std::exchange(below, width), width);
  return count + below + 1;
}

double Shape::training_seconds() const {
  double seconds = 0;
  std::size_t below = inputs;
  for (const std::size_t width : widths) {
    const std::size_t units = padded(width);
    seconds += 7.5e-11 * static_cast<double>(layer_weights(std::exchange(below, units), units)) +
               2.5e-9 * static_cast<double>(units);
  }
  return static_cast<double>(steps) * seconds;
}

Network Network::drawn(const Shape& shape, Random& random) {
  Network network{shape, {}};
  std::vector<float>& weights = network.weights;
  const auto draw = [&](std::size_t count, std::size_t width) {
    const double limit = 1 / std::sqrt(width);
    while (count-- > 0) weights.push_back(static_cast<float>(random.uniform(-limit, limit)));
  };
  std::size_t below = shape.inputs;
  for (const std::size_t width : shape.widths) {
    draw(layer_weights(std::exchange(below, width), width), width);
    for (float& forget_bias : std::span(weights).last(3 * width).first(width)) forget_bias += 1;
  }
  draw(below + 1, below);
  return network;
}

void Network::state(Archive& archive) {
  archive.field("inputs", shape.inputs);
  archive.field("steps", shape.steps);
  archive.field("widths", shape.widths);
  archive.field("weights", weights);
  if (!weights.empty() && weights.size() != shape.weights()) {
    throw std::runtime_error("the saved weights do not fit the network's shape");
  }
}

/// Units are padded to whole vectors with ones whose weights, and so outputs, are all zero.
/// The buffers hold a tile of rows for each step.
class Lstm::Layer {
 public:
  Layer(std::size_t inputs, std::size_t width, std::size_t steps, bool is_first)
      : inputs_(inputs),
        width_(width),
        steps_(steps),
        units_(padded(width)),
        depth_(units_ + inputs + 1),
        sloped_(units_ + (is_first ? 0 : padded(inputs))),
        weights_(depth_, kGates * units_),
        transposed_(kGates * units_, sloped_),
        gradient_(depth_, kGates * units_),
        operands_((steps + 1) * kTile, depth_),
        operand_slopes_((steps + 1) * kTile, sloped_),
        gates_(steps * kTile, kGates * units_),
        states_((steps + 1) * kTile, units_),
        squashed_(steps * kTile, units_),
        state_slopes_(kTile, units_),
        zeros_(kTile, units_) {
    operands_.block(0, depth_ - 1, steps * kTile, 1).setOnes();
  }

  [[nodiscard]] std::size_t weight_count() const { return layer_weights(inputs_, width_); }

  void load(const float* weights) {
    for_each_run(weights_,
                 [&](float* run, std::size_t at) { std::copy_n(weights + at, width_, run); });
    is_transposed_ = false;
  }

  /// Hands over the sum of the tiles since the last call.
  void take_gradient(float* gradient) {
    for_each_run(gradient_, [&](const float* run, std::size_t at) {
      std::copy_n(run, width_, gradient + at);
    });
    gradient_.clear();
  }

  [[nodiscard]] Rows inputs(std::size_t step) const { return operands_.from(step * kTile, units_); }
  [[nodiscard]] Row last_output(std::size_t sample) const { return last_row(operands_, sample); }
  [[nodiscard]] Row last_output_slope(std::size_t sample) const {
    return last_row(operand_slopes_, sample);
  }

  void take_inputs(const Layer& below) {
    operands_.block(0, units_, steps_ * kTile, inputs_) =
        below.operands_.block(kTile, 0, steps_ * kTile, inputs_);
  }

  void forward(std::size_t samples) {
    for (std::size_t step = 0; step < steps_; ++step) {
      const std::size_t row = step * kTile;
      const std::size_t skipped = step == 0 ? units_ : 0;  // There is no output yet.
      multiply(operands_.from(row, skipped), weights_.from(skipped), gates_.from(row),
               {samples, depth_ - skipped, kGates * units_});
      advance_cells(cells(step, samples), operands_.from(row + kTile));
    }
  }

  /// Follows `backward` of the layer `above`. The top layer starts from `last_output_slope`.
  void backward(std::size_t samples, const Layer* above) {
    if (!std::exchange(is_transposed_, true)) {
      const std::size_t rows = std::min(sloped_, depth_ - 1);
      transposed_.block(0, 0, kGates * units_, rows) =
          weights_.block(0, 0, rows, kGates * units_).transpose();
    }
    state_slopes_.clear();
    for (std::size_t step = steps_; step-- > 0;) {
      const std::size_t row = step * kTile;
      const std::size_t skipped = step == 0 ? units_ : 0;
      reverse_cells(
          cells(step, samples), operand_slopes_.from(row + kTile),
          above != nullptr ? above->operand_slopes_.from(row, above->units_) : zeros_.from(0),
          state_slopes_.from(0));
      add_transposed_product(operands_.from(row, skipped), gates_.from(row),
                             gradient_.from(skipped), {depth_ - skipped, samples, kGates * units_});
      multiply(gates_.from(row), transposed_.from(0, skipped), operand_slopes_.from(row, skipped),
               {samples, kGates * units_, sloped_ - skipped});
    }
  }

 private:
  /// Visits each gate's part of each row of a padded matrix, with its place in `Network::weights`.
  template <class Visit>
  void for_each_run(const Buffer& matrix, Visit visit) const {
    for (std::size_t row = 0; row < width_ + inputs_ + 1; ++row) {
      float* values = matrix.from(row < width_ ? row : row - width_ + units_).data;
      for (std::size_t gate = 0; gate < kGates; ++gate) {
        visit(values + gate * units_, (row * kGates + gate) * width_);
      }
    }
  }

  [[nodiscard]] Row last_row(const Buffer& buffer, std::size_t sample) const {
    return {buffer.from(steps_ * kTile + sample).data, static_cast<Eigen::Index>(width_)};
  }

  [[nodiscard]] Cells cells(std::size_t step, std::size_t samples) const {
    const std::size_t row = step * kTile;
    return {samples,
            units_,
            gates_.from(row),
            states_.from(row),
            states_.from(row + kTile),
            squashed_.from(row)};
  }

  std::size_t inputs_;
  std::size_t width_;
  std::size_t steps_;
  std::size_t units_;
  std::size_t depth_;
  std::size_t sloped_;  ///< How many operands need a slope.
  Buffer weights_;
  Buffer transposed_;
  bool is_transposed_ = false;
  Buffer gradient_;
  Buffer operands_;  ///< The step before's output, this step's input, and 1 for the bias.
  Buffer operand_slopes_;
  Buffer gates_;
  Buffer states_;
  Buffer squashed_;
  Buffer state_slopes_;
  Buffer zeros_;
};

Lstm::Lstm(const Network& network) : shape_(network.shape), head_(network.shape.widths.back() + 1) {
  std::size_t below = shape_.inputs;
  for (const std::size_t width : shape_.widths) {
    layers_.emplace_back(std::exchange(below, width), width, shape_.steps, layers_.empty());
  }
  load(network.weights);
}

Lstm::~Lstm() = default;

void Lstm::load(std::span<const float> weights) {
  for (Layer& layer : layers_) {
    layer.load(weights.data());
    weights = weights.subspan(layer.weight_count());
  }
  std::copy(weights.begin(), weights.end(), head_.begin());
}

void Lstm::forward(std::span<const float> table, std::span<const Sample> tile) {
  for (std::size_t step = 0; step < shape_.steps; ++step) {
    const Rows inputs = layers_.front().inputs(step);
    for (std::size_t s = 0; s < tile.size(); ++s) {
      std::copy_n(&table[(tile[s].first_row + step) * shape_.inputs], shape_.inputs, inputs[s]);
    }
  }
  for (std::size_t i = 0; i < layers_.size(); ++i) {
    if (i > 0) layers_[i].take_inputs(layers_[i - 1]);
    layers_[i].forward(tile.size());
  }
}

float Lstm::prediction(std::size_t sample) const {
  const Row output = layers_.back().last_output(sample);
  return output.dot(ConstRow(head_.data(), output.size())) + head_.back();
}

void Lstm::predict(std::span<const float> table, std::span<const Sample> samples,
                   std::span<float> predictions) {
  for (std::size_t first = 0; first < samples.size(); first += kTile) {
    const auto tile = samples.subspan(first, std::min(kTile, samples.size() - first));
    forward(table, tile);
    for (std::size_t s = 0; s < tile.size(); ++s) predictions[first + s] = prediction(s);
  }
}

void Lstm::differentiate(std::span<const float> table, std::span<const Sample> samples,
                         std::span<float> gradient) {
  const auto width = static_cast<Eigen::Index>(shape_.widths.back());
  Row head_gradient(gradient.last(head_.size()).data(), width + 1);
  head_gradient.setZero();
  const float scale = 2 / static_cast<float>(samples.size());
  for (std::size_t first = 0; first < samples.size(); first += kTile) {
    const auto tile = samples.subspan(first, std::min(kTile, samples.size() - first));
    forward(table, tile);
    for (std::size_t s = 0; s < tile.size(); ++s) {
      const float slope = scale * (prediction(s) - tile[s].target);
      head_gradient.head(width) += slope * layers_.back().last_output(s);
      head_gradient[width] += slope;
      layers_.back().last_output_slope(s) = slope * ConstRow(head_.data(), width);
    }
    const Layer* above = nullptr;
    for (std::size_t i = layers_.size(); i-- > 0;) {
      layers_[i].backward(tile.size(), std::exchange(above, &layers_[i]));
    }
  }
  for (Layer& layer : layers_) {
    layer.take_gradient(gradient.data());
    gradient = gradient.subspan(layer.weight_count());
  }
}

std::vector<float> predict(const Network& network, std::span<const float> table,
                           std::span<const Sample> samples) {
  std::vector<float> predictions(samples.size());
  Lstm(network).predict(table, samples, predictions);
  return predictions;
}

}  // namespace skerry::learning
