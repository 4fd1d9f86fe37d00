#include "learning/kernels.hpp"

#include <cstdint>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "learning/kernels.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace skerry::learning::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, kLanes> kTag;
constexpr std::size_t kStep = hn::MaxLanes(kTag);
using Vector = hn::Vec<decltype(kTag)>;

HWY_INLINE Vector all(float value) { return hn::Set(kTag, value); }
HWY_INLINE Vector load(const float* from) { return hn::LoadU(kTag, from); }
HWY_INLINE void store(Vector value, float* to) { hn::StoreU(value, kTag, to); }

/// A block of the product that stays in registers.
template <bool kAddsTransposed, std::size_t kRows, std::size_t kVectors>
HWY_INLINE void multiply_block(Rows a, Rows b, Rows c, std::size_t depth) {
  Vector sums[kRows][kVectors];
#pragma GCC unroll 6
  for (std::size_t i = 0; i < kRows; ++i) {
    for (std::size_t j = 0; j < kVectors; ++j) {
      sums[i][j] = kAddsTransposed ? load(c[i] + j * kStep) : all(0);
    }
  }
  for (std::size_t k = 0; k < depth; ++k) {
#pragma GCC unroll 6
    for (std::size_t i = 0; i < kRows; ++i) {
      const Vector factor = all(kAddsTransposed ? a[k][i] : a[i][k]);
      for (std::size_t j = 0; j < kVectors; ++j) {
        sums[i][j] = hn::MulAdd(factor, load(b[k] + j * kStep), sums[i][j]);
      }
    }
  }
#pragma GCC unroll 6
  for (std::size_t i = 0; i < kRows; ++i) {
    for (std::size_t j = 0; j < kVectors; ++j) store(sums[i][j], c[i] + j * kStep);
  }
}

/// Rows from `row` on, in blocks of 6, 4, 2 and 1.
template <bool kAddsTransposed, std::size_t kRows = 6>
void multiply_rows(Rows a, Rows b, Rows c, Extent extent, std::size_t row = 0) {
  for (; row + kRows <= extent.rows; row += kRows) {
    const Rows left{kAddsTransposed ? a.data + row : a[row], a.stride};
    std::size_t column = 0;
    for (; column + 2 * kStep <= extent.columns; column += 2 * kStep) {
      multiply_block<kAddsTransposed, kRows, 2>(left, {b.data + column, b.stride},
                                                {c[row] + column, c.stride}, extent.depth);
    }
    if (column == extent.columns) continue;
    multiply_block<kAddsTransposed, kRows, 1>(left, {b.data + column, b.stride},
                                              {c[row] + column, c.stride}, extent.depth);
  }
  if constexpr (kRows > 1) {
    multiply_rows<kAddsTransposed, (kRows > 2 ? kRows - 2 : 1)>(a, b, c, extent, row);
  }
}

struct Fraction {
  Vector above;
  Vector below;
};

/// e^x as 2^n times the (3, 3) Padé approximant of the rest. It stays a fraction, so that an
/// activation needs one division in all. Beyond 17 the activations are flat in single precision.
HWY_INLINE Fraction exponential(Vector x) {
  x = hn::Min(hn::Max(x, all(-17)), all(17));
  // Adding this rounds to a whole number, and leaves 2^n's biased exponent in the lowest bits.
  const Vector shifter = all(0x1.8p23F + 127);
  const Vector shifted = hn::MulAdd(x, all(std::numbers::log2e_v<float>), shifter);
  const Vector rest = hn::NegMulAdd(shifted - shifter, all(std::numbers::ln2_v<float>), x);
  const Vector square = rest * rest;
  const Vector even = hn::MulAdd(square, all(1.0F / 10), all(1));
  const Vector odd = rest * hn::MulAdd(square, all(1.0F / 120), all(0.5F));
  const hn::RebindToUnsigned<decltype(kTag)> bits;
  const Vector power = hn::BitCast(kTag, hn::ShiftLeft<23>(hn::BitCast(bits, shifted)));
  return {power * (even + odd), even - odd};
}

HWY_INLINE Vector sigmoid(Vector x) {
  const Fraction e = exponential(x);
  return e.above / (e.above + e.below);
}

HWY_INLINE Vector tanh(Vector x) {
  const Fraction e = exponential(x + x);
  return (e.above - e.below) / (e.above + e.below);
}

}  // namespace

void multiply(Rows a, Rows b, Rows c, Extent extent) { multiply_rows<false>(a, b, c, extent); }

void add_transposed_product(Rows a, Rows b, Rows c, Extent extent) {
  multiply_rows<true>(a, b, c, extent);
}

// Short loops, each over all the samples, let the processor overlap many activations.
void advance_cells(const Cells& given, Rows output) {
  const Cells cells = given;  // The stores cannot alias a copy.
  const std::size_t units = cells.units;
  for (std::size_t s = 0; s < cells.samples; ++s) {
    for (float *gate = cells.gates[s], *end = gate + units; gate < end; gate += kStep) {
      store(sigmoid(load(gate)), gate);
      store(sigmoid(load(gate + units)), gate + units);
      store(tanh(load(gate + 2 * units)), gate + 2 * units);
      store(sigmoid(load(gate + 3 * units)), gate + 3 * units);
    }
  }
  for (std::size_t s = 0; s < cells.samples; ++s) {
    for (std::size_t j = 0; j < units; j += kStep) {
      const float* gate = cells.gates[s] + j;
      const Vector state = hn::MulAdd(load(gate + units), load(cells.state_before[s] + j),
                                      load(gate) * load(gate + 2 * units));
      const Vector squashed = tanh(state);
      store(state, cells.state[s] + j);
      store(squashed, cells.squashed[s] + j);
      store(load(gate + 3 * units) * squashed, output[s] + j);
    }
  }
}

void reverse_cells(const Cells& given, Rows from_later, Rows from_above, Rows state_slopes) {
  const Cells cells = given;
  const std::size_t units = cells.units;
  const Vector one = all(1);
  for (std::size_t s = 0; s < cells.samples; ++s) {
    for (std::size_t j = 0; j < units; j += kStep) {
      float* gate = cells.gates[s] + j;
      const Vector input = load(gate);
      const Vector forget = load(gate + units);
      const Vector candidate = load(gate + 2 * units);
      const Vector output = load(gate + 3 * units);
      const Vector squashed = load(cells.squashed[s] + j);
      const Vector passed = output * (load(from_later[s] + j) + load(from_above[s] + j));
      const Vector slope =
          hn::MulAdd(passed, hn::NegMulAdd(squashed, squashed, one), load(state_slopes[s] + j));
      const Vector admitted = slope * input;
      const Vector kept = slope * forget;
      store(admitted * candidate * (one - input), gate);
      store(kept * load(cells.state_before[s] + j) * (one - forget), gate + units);
      store(admitted * hn::NegMulAdd(candidate, candidate, one), gate + 2 * units);
      store(passed * squashed * (one - output), gate + 3 * units);
      store(kept, state_slopes[s] + j);
    }
  }
}

}  // namespace skerry::learning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skerry::learning {

HWY_EXPORT(multiply);
HWY_EXPORT(add_transposed_product);
HWY_EXPORT(advance_cells);
HWY_EXPORT(reverse_cells);

void multiply(Rows a, Rows b, Rows c, Extent extent) {
  HWY_DYNAMIC_DISPATCH(multiply)(a, b, c, extent);
}

void add_transposed_product(Rows a, Rows b, Rows c, Extent extent) {
  HWY_DYNAMIC_DISPATCH(add_transposed_product)(a, b, c, extent);
}

void advance_cells(const Cells& cells, Rows output) {
  HWY_DYNAMIC_DISPATCH(advance_cells)(cells, output);
}

void reverse_cells(const Cells& cells, Rows from_later, Rows from_above, Rows state_slopes) {
  HWY_DYNAMIC_DISPATCH(reverse_cells)(cells, from_later, from_above, state_slopes);
}

}  // namespace skerry::learning
#endif
