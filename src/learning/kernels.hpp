#pragma once

#include <cstddef>

/// The LSTM's inner loops, in the instruction set that suits the processor.
namespace skerry::learning {

/// Every count of columns or units below is a multiple of this.
constexpr std::size_t kLanes = 8;

/// A matrix stored by rows.
struct Rows {
  float* data = nullptr;
  std::size_t stride = 0;

  [[nodiscard]] float* operator[](std::size_t row) const { return data + row * stride; }
};

struct Extent {
  std::size_t rows = 0;
  std::size_t depth = 0;
  std::size_t columns = 0;
};

/// C = A B. At these sizes a BLAS would spend as long on packing its operands as on the product.
void multiply(Rows a, Rows b, Rows c, Extent extent);
/// C += A' B.
void add_transposed_product(Rows a, Rows b, Rows c, Extent extent);

/// One step of one layer, with a row for each sample.
struct Cells {
  std::size_t samples = 0;
  std::size_t units = 0;
  Rows gates;  ///< Input, forget, candidate and output, `units` columns each.
  Rows state_before;
  Rows state;
  Rows squashed;  ///< tanh of the state.
};

/// Turns the gates' sums into their activations, and fills in the state and the layer's `output`.
void advance_cells(const Cells& cells, Rows output);

/// Turns the activations into the loss's slopes against the gates' sums. The output's slope is the
/// sum of two parts, and `state_slopes` go back by one step.
void reverse_cells(const Cells& cells, Rows from_later, Rows from_above, Rows state_slopes);

}  // namespace skerry::learning
