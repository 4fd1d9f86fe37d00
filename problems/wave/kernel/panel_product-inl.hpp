// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_PANEL_PRODUCT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_PANEL_PRODUCT_INL
#undef SKERRY_WAVE_PANEL_PRODUCT_INL
#else
#define SKERRY_WAVE_PANEL_PRODUCT_INL
#endif

#include "wave/kernel/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// Columns that are worked on together.
inline constexpr std::size_t kTile = 4;
/// Panels whose sums for a tile fit in the registers.
inline constexpr std::size_t kPanelsAtOnce = HWY_TARGET == HWY_AVX3 ? 3 : 1;
static_assert(kLanes % kTile == 0);

/// A matrix in panels of kLanes rows. A panel is one `Complexes` for each column, end to end.
struct Panels {
  float* start;
  std::size_t stride;  ///< Floats from one panel to the next.

  [[nodiscard]] Panels from(std::size_t panel, std::size_t column = 0) const {
    return {start + panel * stride + column * kComplexes, stride};
  }
  /// The real part; the imaginary one is kLanes further on.
  [[nodiscard]] float* entry(std::size_t row, std::size_t column) const {
    return from(row / kLanes, column).start + row % kLanes;
  }
};

/// One entry of a panel, in every lane.
HWY_INLINE Complexes splat_entry(const float* entry) {
  return {splat(entry[0]), splat(entry[kLanes])};
}

/// What `subtract_product` subtracts from.
enum class Start { zero, target };

template <Start kStart, std::size_t kPanels>
HWY_NOINLINE void subtract_tile_product(Panels target, Panels left, const float* right,
                                        std::size_t depth) {
  Complexes sums[kPanels][kTile];
  for (std::size_t p = 0; p < kPanels; ++p) {
    for (std::size_t c = 0; c < kTile; ++c) {
      sums[p][c] = kStart == Start::zero ? Complexes{splat(0), splat(0)}
                                         : load_complexes(target.from(p, c).start);
    }
  }
  for (std::size_t k = 0; k < depth; ++k, right += kComplexes) {
    Complexes rows[kPanels];
    for (std::size_t p = 0; p < kPanels; ++p) rows[p] = load_complexes(left.from(p, k).start);
    for (std::size_t c = 0; c < kTile; ++c) {
      const Complexes factor{splat(right[c]), splat(right[kLanes + c])};
      for (std::size_t p = 0; p < kPanels; ++p) {
        sums[p][c] = minus_product(sums[p][c], rows[p], factor);
      }
    }
  }
  for (std::size_t p = 0; p < kPanels; ++p) {
    for (std::size_t c = 0; c < kTile; ++c) store(sums[p][c], target.from(p, c).start);
  }
}

/// Subtracts `left` times the transpose of `right` in kTile columns of `target`. `right` points at
/// the first of kTile rows within a panel, and both factors have `depth` columns.
template <Start kStart>
void subtract_product(Panels target, Panels left, const float* right, std::size_t panels,
                      std::size_t depth) {
  for (std::size_t p = 0; p < panels;) {
    const std::size_t remaining = panels - p;
    if constexpr (kPanelsAtOnce == 3) {
      // A lone panel has too few sums to hide latency, so four go as two and two.
      if (remaining == 2 || remaining == 4) {
        subtract_tile_product<kStart, 2>(target.from(p), left.from(p), right, depth);
        p += 2;
        continue;
      }
      if (remaining > 1) {
        subtract_tile_product<kStart, 3>(target.from(p), left.from(p), right, depth);
        p += 3;
        continue;
      }
    }
    subtract_tile_product<kStart, 1>(target.from(p), left.from(p), right, depth);
    ++p;
  }
}

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
