// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_PAIR_WEIGHTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_PAIR_WEIGHTS_INL
#undef SKERRY_WAVE_PAIR_WEIGHTS_INL
#else
#define SKERRY_WAVE_PAIR_WEIGHTS_INL
#endif

#include "wave/kernel/buoy_pairs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// The weights of a pair's block in λᵀ G y: B(a, b) = λ(i, a) y(j, b) + y(i, a) λ(j, b), summed
/// over the headings, for receiver i and source j. Each is a matrix product of two factors.
class PairWeights {
 public:
  /// Holds `factors` for the receivers, as many for the sources, and the results of `products`.
  PairWeights(Slots slots, std::size_t headings, std::size_t factors, std::size_t products)
      : slots_(slots),
        headings_(headings),
        factor_count_(factors),
        factors_(2 * factors * slots.groups() * 2 * headings * kComplexes),
        products_(products * slots.groups() * kTile * kComplexes) {}

  /// Turns rows of headings, `width` floats each, into vectors of buoys. `combine(gather, set)` is
  /// to call `set(factor, of_receivers, of_sources)` with sums of `gather(unknown)`.
  template <class Combine>
  HWY_NOINLINE void pack(const float* adjoint, const float* solution, std::size_t width,
                         Combine combine) {
    const hn::RebindToSigned<Tag> integers;
    const std::size_t buoy_floats = slots_.unknowns * width;
    const auto offsets = hn::Iota(integers, 0) * hn::Set(integers, static_cast<int>(buoy_floats));
    for (std::size_t group = 0; group < slots_.groups(); ++group) {
      for (std::size_t column = 0; column < 2 * headings_; ++column) {
        const float* rows = (column % 2 == 0 ? adjoint : solution) + group * kLanes * buoy_floats;
        const auto gather = [&](std::size_t unknown) HWY_ATTR {
          const float* from = rows + unknown * width + round_down(column, 2);
          return Complexes{hn::GatherIndex(Tag(), from, offsets),
                           hn::GatherIndex(Tag(), from + 1, offsets)};
        };
        combine(gather, [&](std::size_t f, Complexes of_receivers, Complexes of_sources) HWY_ATTR {
          store(of_receivers, factor(f).from(group, column).start);
          // The neighbouring column, so that λ meets y.
          store(of_sources, factor(factor_count_ + f).from(group, column ^ 1U).start);
        });
      }
    }
  }

  /// Works out product `p` for kTile sources from `source` on.
  void multiply(std::size_t p, std::size_t receivers_factor, std::size_t sources_factor,
                std::size_t source) {
    const std::size_t top = source / kLanes;
    subtract_product<Start::zero>(product(p).from(top), factor(receivers_factor).from(top),
                                  factor(factor_count_ + sources_factor).entry(source, 0),
                                  slots_.groups() - top, 2 * headings_);
  }

  /// -B, for one of those sources.
  [[nodiscard]] HWY_INLINE Complexes negated(std::size_t p, std::size_t group,
                                             std::size_t source) const {
    return load_complexes(product(p).from(group, source % kTile).start);
  }

 private:
  [[nodiscard]] Panels factor(std::size_t f) const {
    const std::size_t stride = 2 * headings_ * kComplexes;
    return {factors_.at(f * slots_.groups() * stride), stride};
  }

  [[nodiscard]] Panels product(std::size_t p) const {
    return {products_.at(p * slots_.groups() * kTile * kComplexes), kTile * kComplexes};
  }

  Slots slots_;
  std::size_t headings_;
  std::size_t factor_count_;
  Buffer factors_;
  Buffer products_;
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
