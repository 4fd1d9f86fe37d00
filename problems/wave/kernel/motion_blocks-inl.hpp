// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_MOTION_BLOCKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_MOTION_BLOCKS_INL
#undef SKERRY_WAVE_MOTION_BLOCKS_INL
#else
#define SKERRY_WAVE_MOTION_BLOCKS_INL
#endif

#include "wave/kernel/pair_weights-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// The part of G that couples surge, sway and heave.
class MotionBlocks {
 public:
  MotionBlocks(Slots slots, std::size_t headings)
      : slots_(slots), weights_(slots, headings, kProducts, kProducts) {}

  /// Writes -G below the diagonal, and zeros on it.
  HWY_NOINLINE void assemble(const CouplingFit& fit, const BuoyPairs& pairs, Panels matrix) const {
    for (std::size_t group = 0; group < slots_.groups(); ++group) {
      for (std::size_t j = slots_.first_row() / slots_.unknowns; j < (group + 1) * kLanes; ++j) {
        assemble_source(fit, pairs.geometry(group, j), group, matrix.from(0, slots_.unknowns * j));
      }
    }
  }

  /// Writes -G for one group of receivers, in the columns of one source.
  HWY_INLINE void assemble_source(const CouplingFit& fit, const PairGeometry& pair,
                                  std::size_t group, Panels columns) const {
    const BlockTerms terms = PairCoupling(fit, pair).terms();
    const Vector c = pair.cosine;
    const Vector s = pair.sine;
    const Complexes stretch = times(terms.skew, c * c - s * s);
    const Complexes shear = times(terms.skew, (c + c) * s);
    const Complexes cross_x = times(terms.cross, c);
    const Complexes cross_y = times(terms.cross, s);
    const Vector reversed = splat(-1);
    store_column(minus(stretch, terms.level), shear, cross_x, group, columns);
    store_column(shear, times(plus(stretch, terms.level), reversed), cross_y, group,
                 columns.from(0, 1));
    store_column(times(cross_x, reversed), times(cross_y, reversed), times(terms.heave, reversed),
                 group, columns.from(0, 2));
  }

  /// Adds this frequency's share of the slopes of Re λᵀ G y. Rows of both are `width` floats.
  HWY_NOINLINE void differentiate(const CouplingFit& fit, const float* adjoint,
                                  const float* solution, std::size_t width, BuoyPairs& pairs) {
    weights_.pack(adjoint, solution, width, [](auto gather, auto set) HWY_ATTR {
      const Complexes x = gather(0);
      const Complexes y = gather(1);
      const Complexes z = gather(kHeave);
      set(0, x, x);
      set(1, y, y);
      set(2, z, z);
      set(3, plus(x, y), plus(x, y));
      set(4, plus(x, z), minus(x, z));
      set(5, plus(y, z), minus(y, z));
    });
    for (std::size_t j = round_down(slots_.first, kTile); j < slots_.end; j += kTile) {
      for (std::size_t p = 0; p < kProducts; ++p) weights_.multiply(p, p, p, j);
      for (std::size_t group = j / kLanes; group < slots_.groups(); ++group) {
        for (std::size_t c = 0; c < kTile; ++c) add_slopes(fit, pairs, group, j + c);
      }
    }
  }

 private:
  /// The block's symmetries leave six products of weights to find, in place of nine.
  static constexpr std::size_t kProducts = 6;

  HWY_INLINE void store_column(Complexes surge, Complexes sway, Complexes heave, std::size_t group,
                               Panels column) const {
    HWY_ALIGN float parts[kMotions * kComplexes];
    if (slots_.unknowns > kMotions) {
      store(surge, parts);
      store(sway, parts + kComplexes);
      store(heave, parts + kHeave * kComplexes);
      for (std::size_t a = 0; a < kMotions; ++a)
        scatter_entries(parts + a * kComplexes, slots_, group, a, column);
      return;
    }
    float* imaginary = parts + kMotions * kLanes;
    hn::StoreInterleaved3(surge.re, sway.re, heave.re, Tag(), parts);
    hn::StoreInterleaved3(surge.im, sway.im, heave.im, Tag(), imaginary);
    for (std::size_t p = 0; p < kMotions; ++p) {
      store({load(parts + p * kLanes), load(imaginary + p * kLanes)},
            column.from(kMotions * group + p).start);
    }
  }

  HWY_INLINE void add_slopes(const CouplingFit& fit, BuoyPairs& pairs, std::size_t group,
                             std::size_t source) const {
    const auto negated = [&](std::size_t p) HWY_ATTR { return weights_.negated(p, group, source); };
    // Like the products, these weights and the slopes made from them have the wrong sign.
    const Complexes xx = negated(0);
    const Complexes yy = negated(1);
    const Complexes zz = negated(2);
    const Complexes trace = plus(xx, yy);
    const Complexes stretch = minus(yy, xx);
    const Complexes shear = minus(trace, negated(3));            // -(xy + yx)
    const Complexes cross_x = minus(minus(xx, zz), negated(4));  // xz - zx
    const Complexes cross_y = minus(minus(yy, zz), negated(5));  // yz - zy

    const PairGeometry pair = pairs.geometry(group, source);
    const PairCoupling coupling(fit, pair);
    const BlockTerms terms = coupling.terms();
    const BlockTerms slopes = coupling.slopes();
    const Vector c = pair.cosine;
    const Vector s = pair.sine;
    const Vector by_distance =
        real_of_product(slopes.heave, zz) + real_of_product(slopes.level, trace) +
        real_of_product(slopes.skew,
                        plus(times(stretch, c * c - s * s), times(shear, (c + c) * s))) +
        real_of_product(slopes.cross, plus(times(cross_x, c), times(cross_y, s)));
    const Vector stretching = real_of_product(terms.skew, stretch) * splat(2);
    const Vector shearing = real_of_product(terms.skew, shear) * splat(2);
    const Vector by_cosine = stretching * c + shearing * s + real_of_product(terms.cross, cross_x);
    const Vector by_sine = shearing * c - stretching * s + real_of_product(terms.cross, cross_y);

    pairs.subtract_slopes(group, source, by_distance, by_cosine, by_sine);
  }

  Slots slots_;
  PairWeights weights_;
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
