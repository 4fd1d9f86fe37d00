// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_BUOY_PAIRS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_BUOY_PAIRS_INL
#undef SKERRY_WAVE_BUOY_PAIRS_INL
#else
#define SKERRY_WAVE_BUOY_PAIRS_INL
#endif

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "farm.hpp"
#include "pair_coupling-inl.hpp"
#include "panel_product-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// Buoys stand in the last of a whole number of vectors' worth of slots. The unknowns of slot i
/// are rows 3i (surge), 3i + 1 (sway) and 3i + 2 (heave).
struct Slots {
  explicit Slots(std::size_t buoys) : end(round_up(buoys, kLanes)), first(end - buoys) {}

  [[nodiscard]] std::size_t groups() const { return end / kLanes; }
  [[nodiscard]] std::size_t first_row() const { return round_down(3 * first, kTile); }
  [[nodiscard]] std::size_t rows() const { return 3 * end; }

  std::size_t end;
  std::size_t first;
};

/// The work that is done pair by pair: filling in G, and differentiating λᵀ G y. A vector holds
/// one source and a group of kLanes receivers, of which those after the source count.
class BuoyPairs {
 public:
  BuoyPairs(Slots slots, std::size_t headings)
      : slots_(slots),
        headings_(headings),
        geometry_(slots.end * slots.groups() * kGeometryFloats),
        slopes_(slots.end * slots.groups() * kSlopeFloats),
        positions_(2 * slots.end),
        factors_(2 * kProducts * slots.groups() * 2 * headings * kComplexes),
        products_(kProducts * slots.groups() * kTile * kComplexes) {}

  void place(std::span<const double> design) {
    std::vector<Point> points(slots_.end);
    for (std::size_t i = slots_.first; i < slots_.end; ++i) {
      points[i] = buoy_position(design, i - slots_.first);
    }
    for (std::size_t j = round_down(slots_.first, kTile); j < slots_.end; ++j) {
      // Differences are taken in double precision, so it does not matter where the farm lies.
      float* offsets_x = positions_.at(0);
      float* offsets_y = positions_.at(slots_.end);
      for (std::size_t i = round_down(j, kLanes); i < slots_.end; ++i) {
        offsets_x[i] = static_cast<float>(points[i].x - points[j].x);
        offsets_y[i] = static_cast<float>(points[i].y - points[j].y);
      }
      const Vector source = splat(static_cast<float>(j < slots_.first ? slots_.end : j));
      for (std::size_t group = j / kLanes; group < slots_.groups(); ++group) {
        const Vector x = load(offsets_x + group * kLanes);
        const Vector y = load(offsets_y + group * kLanes);
        const Vector distance = hn::Max(hn::Sqrt(x * x + y * y), splat(kNearestCoupling));
        const auto counts = hn::Iota(Tag(), static_cast<float>(group * kLanes)) > source;
        const Vector nearness = hn::IfThenElseZero(counts, splat(kNearestCoupling) / distance);
        float* to = geometry_.at(index(group, j) * kGeometryFloats);
        for (const Vector part :
             {distance, nearness, hn::Sqrt(nearness), x / distance, y / distance}) {
          store(part, to);
          to += kLanes;
        }
        std::fill_n(slopes_.at(index(group, j) * kSlopeFloats), kSlopeFloats, 0.0F);
      }
    }
  }

  /// Writes -G below the diagonal, and zeros on it.
  HWY_NOINLINE void assemble(const CouplingFit& fit, Panels matrix) const {
    for (std::size_t group = 0; group < slots_.groups(); ++group) {
      for (std::size_t j = slots_.first_row() / 3; j < (group + 1) * kLanes; ++j) {
        const PairGeometry pair = geometry(group, j);
        const BlockTerms terms = PairCoupling(fit, pair).terms();
        const Vector c = pair.cosine;
        const Vector s = pair.sine;
        const Complexes stretch = times(terms.skew, c * c - s * s);
        const Complexes shear = times(terms.skew, (c + c) * s);
        const Complexes cross_x = times(terms.cross, c);
        const Complexes cross_y = times(terms.cross, s);
        const Vector reversed = splat(-1);
        store_column(minus(stretch, terms.level), shear, cross_x, matrix.from(3 * group, 3 * j));
        store_column(shear, times(plus(stretch, terms.level), reversed), cross_y,
                     matrix.from(3 * group, 3 * j + 1));
        store_column(times(cross_x, reversed), times(cross_y, reversed),
                     times(terms.heave, reversed), matrix.from(3 * group, 3 * j + 2));
      }
    }
  }

  /// Adds this frequency's share of the slopes of Re λᵀ G y. Rows of both are `width` floats.
  HWY_NOINLINE void differentiate(const CouplingFit& fit, const float* adjoint,
                                  const float* solution, std::size_t width) {
    pack_factors(adjoint, width, 0);
    pack_factors(solution, width, headings_);
    for (std::size_t j = round_down(slots_.first, kTile); j < slots_.end; j += kTile) {
      const std::size_t top = j / kLanes;
      for (std::size_t p = 0; p < kProducts; ++p) {
        subtract_product<Start::zero>(product(p).from(top), factor(p).from(top),
                                      factor(kProducts + p).entry(j, 0), slots_.groups() - top,
                                      2 * headings_);
      }
      for (std::size_t group = top; group < slots_.groups(); ++group) {
        for (std::size_t c = 0; c < kTile; ++c) add_slopes(fit, group, j + c);
      }
    }
  }

  /// Adds the gradient of 2 Re λᵀ G y, summed over the frequencies, by x0, y0, x1 ...
  void add_gradient(std::span<double> gradient) const {
    for (std::size_t j = slots_.first; j < slots_.end; ++j) {
      for (std::size_t group = j / kLanes; group < slots_.groups(); ++group) {
        const PairGeometry pair = geometry(group, j);
        const float* slopes = slopes_.at(index(group, j) * kSlopeFloats);
        const Vector inverse_distance = pair.nearness * splat(PairCoupling::kPerMetre);
        const Vector by_cosine = load(slopes + kLanes) * inverse_distance;
        const Vector by_sine = load(slopes + 2 * kLanes) * inverse_distance;
        // Within the nearest coupling only the fading bearing changes.
        const Vector radial = hn::IfThenElseZero(
            pair.nearness < splat(1), load(slopes) - by_cosine * pair.cosine - by_sine * pair.sine);
        HWY_ALIGN float pulls[kComplexes];
        store({hn::MulAdd(radial, pair.cosine, by_cosine), hn::MulAdd(radial, pair.sine, by_sine)},
              pulls);
        for (std::size_t i = std::max(group * kLanes, j + 1); i < (group + 1) * kLanes; ++i) {
          for (std::size_t axis = 0; axis < 2; ++axis) {
            const double pull = 2.0 * pulls[axis * kLanes + i % kLanes];
            gradient[2 * (i - slots_.first) + axis] += pull;
            gradient[2 * (j - slots_.first) + axis] -= pull;
          }
        }
      }
    }
  }

 private:
  static constexpr std::size_t kGeometryFloats = 5 * kLanes;
  static constexpr std::size_t kSlopeFloats = 3 * kLanes;  // By distance, cosine and sine.
  /// A pair's block is weighted by B(a, b) = λ(i, a) y(j, b) + y(i, a) λ(j, b), summed over the
  /// headings. Its symmetries need only B(x, x), B(y, y), B(z, z), B(x + y, x + y),
  /// B(x + z, x - z) and B(y + z, y - z): six products in place of nine.
  static constexpr std::size_t kProducts = 6;

  [[nodiscard]] std::size_t index(std::size_t group, std::size_t source) const {
    return group * slots_.end + source;
  }

  [[nodiscard]] HWY_INLINE PairGeometry geometry(std::size_t group, std::size_t source) const {
    const float* from = geometry_.at(index(group, source) * kGeometryFloats);
    return {load(from), load(from + kLanes), load(from + 2 * kLanes), load(from + 3 * kLanes),
            load(from + 4 * kLanes)};
  }

  /// The receivers' factor of each product, then the sources'.
  [[nodiscard]] Panels factor(std::size_t p) const {
    const std::size_t stride = 2 * headings_ * kComplexes;
    return {factors_.at(p * slots_.groups() * stride), stride};
  }

  [[nodiscard]] Panels product(std::size_t p) const {
    return {products_.at(p * slots_.groups() * kTile * kComplexes), kTile * kComplexes};
  }

  static HWY_INLINE void store_column(Complexes surge, Complexes sway, Complexes heave, Panels to) {
    HWY_ALIGN float re[3 * kLanes];
    HWY_ALIGN float im[3 * kLanes];
    hn::StoreInterleaved3(surge.re, sway.re, heave.re, Tag(), re);
    hn::StoreInterleaved3(surge.im, sway.im, heave.im, Tag(), im);
    for (std::size_t p = 0; p < 3; ++p) {
      store({load(re + p * kLanes), load(im + p * kLanes)}, to.from(p).start);
    }
  }

  /// Turns rows of headings into vectors of buoys. They go from `column` of the receivers'
  /// factors, and into the other half of the sources', so that λ meets y.
  HWY_NOINLINE void pack_factors(const float* rows, std::size_t width, std::size_t column) {
    const hn::RebindToSigned<Tag> integers;
    const auto offsets = hn::Iota(integers, 0) * hn::Set(integers, static_cast<int>(3 * width));
    for (std::size_t group = 0; group < slots_.groups(); ++group) {
      for (std::size_t h = 0; h < headings_; ++h) {
        const auto gather = [&](std::size_t motion) HWY_ATTR {
          const float* from = rows + (3 * group * kLanes + motion) * width + 2 * h;
          return Complexes{hn::GatherIndex(Tag(), from, offsets),
                           hn::GatherIndex(Tag(), from + 1, offsets)};
        };
        const Complexes x = gather(0);
        const Complexes y = gather(1);
        const Complexes z = gather(2);
        const Complexes receivers[kProducts] = {x, y, z, plus(x, y), plus(x, z), plus(y, z)};
        const Complexes sources[kProducts] = {x, y, z, plus(x, y), minus(x, z), minus(y, z)};
        for (std::size_t p = 0; p < kProducts; ++p) {
          store(receivers[p], factor(p).from(group, column + h).start);
          store(sources[p], factor(kProducts + p).from(group, headings_ - column + h).start);
        }
      }
    }
  }

  HWY_INLINE void add_slopes(const CouplingFit& fit, std::size_t group, std::size_t source) {
    const auto negated = [&](std::size_t p) HWY_ATTR {
      return load_complexes(product(p).from(group, source % kTile).start);
    };
    // Like the products, these weights and the slopes made from them have the wrong sign.
    const Complexes xx = negated(0);
    const Complexes yy = negated(1);
    const Complexes zz = negated(2);
    const Complexes trace = plus(xx, yy);
    const Complexes stretch = minus(yy, xx);
    const Complexes shear = minus(trace, negated(3));            // -(xy + yx)
    const Complexes cross_x = minus(minus(xx, zz), negated(4));  // xz - zx
    const Complexes cross_y = minus(minus(yy, zz), negated(5));  // yz - zy

    const PairGeometry pair = geometry(group, source);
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

    float* sums = slopes_.at(index(group, source) * kSlopeFloats);
    store(load(sums) - by_distance, sums);
    store(load(sums + kLanes) - by_cosine, sums + kLanes);
    store(load(sums + 2 * kLanes) - by_sine, sums + 2 * kLanes);
  }

  Slots slots_;
  std::size_t headings_;
  Buffer geometry_;
  Buffer slopes_;
  Buffer positions_;  // Relative to one source.
  Buffer factors_;
  Buffer products_;  // For one tile of sources.
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
