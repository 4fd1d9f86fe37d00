// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_KEPT_FACTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_KEPT_FACTORS_INL
#undef SKERRY_WAVE_KEPT_FACTORS_INL
#else
#define SKERRY_WAVE_KEPT_FACTORS_INL
#endif

#include <hwy/cache_control.h>

#include <vector>

#include "wave/kernel/symmetric_system-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// Columns that are solved for together: one buoy's surge, sway and heave.
inline constexpr std::size_t kSides = 3;

using QuadTag = hn::FixedTag<float, kTile>;
using Quad = hn::Vec<QuadTag>;

/// The sums of four vectors' lanes, with a third of the shuffles that four separate sums take.
HWY_INLINE Quad sums_of(Vector a, Vector b, Vector c, Vector d) {
  const auto fold = [](Vector even, Vector odd) HWY_ATTR {
    return hn::InterleaveLower(Tag(), even, odd) + hn::InterleaveUpper(Tag(), even, odd);
  };
  HWY_ALIGN float blocks[kLanes];
  store(fold(fold(a, c), fold(b, d)), blocks);
  Quad sums = hn::Load(QuadTag(), blocks);
  for (std::size_t i = kTile; i < kLanes; i += kTile) sums += hn::Load(QuadTag(), blocks + i);
  return sums;
}

/// Subtracts from kTile rows of `target`, in kSides columns, the transpose of kTile columns times
/// `sides`, over the panels from `first` to `end`. `columns(p)` is where they start in panel p.
template <class Columns>
HWY_INLINE void subtract_dot_products(float* target, Columns columns, Panels sides,
                                      std::size_t first, std::size_t end) {
  for (std::size_t side = 0; side < kSides; side += kPanelsAtOnce) {
    Complexes sums[kPanelsAtOnce][kTile];
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kPanelsAtOnce * kTile; ++i) {
      sums[i / kTile][i % kTile] = {splat(0), splat(0)};
    }
    for (std::size_t p = first; p < end; ++p) {
      const float* entries = columns(p);
      Complexes factors[kPanelsAtOnce];
      for (std::size_t s = 0; s < kPanelsAtOnce; ++s) {
        factors[s] = load_complexes(sides.from(p, side + s).start);
      }
#pragma GCC unroll 4
      for (std::size_t c = 0; c < kTile; ++c) {
        const Complexes column = load_complexes(entries + c * kComplexes);
        for (std::size_t s = 0; s < kPanelsAtOnce; ++s) {
          sums[s][c] = minus_product(sums[s][c], column, factors[s]);
        }
      }
    }
    const auto add = [](Quad terms, float* to)
                         HWY_ATTR { hn::Store(hn::Load(QuadTag(), to) + terms, QuadTag(), to); };
#pragma GCC unroll 3
    for (std::size_t s = 0; s < kPanelsAtOnce; ++s) {
      float* to = target + (side + s) * kComplexes;
      add(sums_of(sums[s][0].re, sums[s][1].re, sums[s][2].re, sums[s][3].re), to);
      add(sums_of(sums[s][0].im, sums[s][1].im, sums[s][2].im, sums[s][3].im), to + kLanes);
    }
  }
}

/// A packed copy of a system's factor L, for solving a few sides at a time. Vectors run down the
/// rows here, since so few sides would leave most lanes of SymmetricSystem::solve empty.
class KeptFactors {
 public:
  /// As for SymmetricSystem.
  KeptFactors(std::size_t first, std::size_t end)
      : first_(first), starts_(panel_starts(first, end)), storage_(starts_.back() + kAhead) {}

  HWY_NOINLINE void copy(const SymmetricSystem& system) {
    for (std::size_t p = first_ / kLanes; p < panels(); ++p) {
      std::copy_n(system.matrix().from(p, first_).start, before(p, first_) * kComplexes,
                  storage_.at(starts_[p]));
      invert_corner(system, p);
    }
  }

  /// Solves kSides columns in place.
  HWY_NOINLINE void solve(Panels sides) const {
    const std::size_t top = first_ / kLanes;
    for (std::size_t p = top; p < panels(); ++p) {
      Sums sums;
      const float* entries = storage_.at(starts_[p]);
      for (std::size_t q = top; q < p; ++q) {
        const std::size_t row = std::max(first_, q * kLanes);
        const std::size_t count = (q + 1) * kLanes - row;
        sums.add(entries, sides.entry(row, 0), count);
        entries += count * kComplexes;
      }
      float* panel = sides.from(p).start;
      for (std::size_t s = 0; s < kSides; ++s) {
        store(minus(load_complexes(panel + s * kComplexes), sums[s]), panel + s * kComplexes);
      }
      multiply(corner(p), panel);
    }
    for (std::size_t p = panels(); p-- > top;) {
      for (std::size_t row = std::max(first_, p * kLanes); row < (p + 1) * kLanes; row += kTile) {
        const float* entries = storage_.at((row - first_) * kComplexes);
        subtract_dot_products(
            sides.entry(row, 0), [&](std::size_t q) { return entries + starts_[q]; }, sides, p + 1,
            panels());
      }
      multiply(corner(p) + kCorner, sides.from(p).start);
    }
  }

 private:
  /// Floats by which reading runs ahead, since the factors of a band outgrow the nearer caches.
  static constexpr std::size_t kAhead = 1024;
  /// Floats in a square block on the diagonal.
  static constexpr std::size_t kCorner = kLanes * kComplexes;

  /// A panel's rows times kSides columns. Each real product has its own sum, to hide latency.
  struct Sums {
    HWY_INLINE Sums() {
      for (std::size_t s = 0; s < kSides; ++s) plain[s] = turned[s] = {splat(0), splat(0)};
    }

    HWY_INLINE void add(const float* columns, const float* factors, std::size_t count) {
      for (std::size_t k = 0; k < count; ++k) {
        for (std::size_t line = 0; line < kComplexes; line += 16) {
          hwy::Prefetch(columns + k * kComplexes + kAhead + line);
        }
        const Complexes column = load_complexes(columns + k * kComplexes);
#pragma GCC unroll 3
        for (std::size_t s = 0; s < kSides; ++s) {
          const Vector re = splat(factors[s * kComplexes + k]);
          const Vector im = splat(factors[s * kComplexes + kLanes + k]);
          plain[s] = {hn::MulAdd(column.re, re, plain[s].re),
                      hn::MulAdd(column.im, re, plain[s].im)};
          turned[s] = {hn::MulAdd(column.re, im, turned[s].re),
                       hn::MulAdd(column.im, im, turned[s].im)};
        }
      }
    }

    HWY_INLINE Complexes operator[](std::size_t s) const {
      return {plain[s].re - turned[s].im, plain[s].im + turned[s].re};
    }

    Complexes plain[kSides];
    Complexes turned[kSides];
  };

  /// How many columns come before the diagonal block of panel `p`.
  static std::size_t before(std::size_t p, std::size_t first) {
    return std::max(p * kLanes, first) - first;
  }

  /// A panel has those columns, then the inverse of its diagonal block, then that transposed.
  static std::vector<std::size_t> panel_starts(std::size_t first, std::size_t end) {
    std::vector<std::size_t> starts(first / kLanes + 1);
    for (std::size_t p = first / kLanes; p < end / kLanes; ++p) {
      starts.push_back(starts.back() + before(p, first) * kComplexes + 2 * kCorner);
    }
    return starts;
  }

  static HWY_INLINE void multiply(const float* block, float* panel) {
    Sums sums;
    sums.add(block, panel, kLanes);
    for (std::size_t s = 0; s < kSides; ++s) store(sums[s], panel + s * kComplexes);
  }

  [[nodiscard]] std::size_t panels() const { return starts_.size() - 1; }
  [[nodiscard]] float* corner(std::size_t p) const {
    return storage_.at(starts_[p + 1] - 2 * kCorner);
  }

  void invert_corner(const SymmetricSystem& system, std::size_t p) {
    const Panels inverse{corner(p), 0};
    float* rows = corner(p) + kCorner;
    const std::size_t top = p * kLanes;
    const std::size_t unused = std::max(top, first_) - top;
    std::fill_n(rows, unused * kComplexes, 0.0F);
    for (std::size_t r = unused; r < kLanes; ++r) {
      const auto is_diagonal = hn::Iota(Tag(), 0) == splat(static_cast<float>(r));
      Complexes row{hn::IfThenElseZero(is_diagonal, splat(1)), splat(0)};
      for (std::size_t k = unused; k < r; ++k) {
        row = minus_product(row, load_complexes(rows + k * kComplexes),
                            splat_entry(system.matrix().entry(top + r, top + k)));
      }
      store(times(row, system.inverse_diagonal(top + r)), rows + r * kComplexes);
    }
    for (std::size_t r = 0; r < kLanes; ++r) {
      for (std::size_t c = 0; c < kLanes; ++c) {
        float* entry = inverse.entry(r, c);
        entry[0] = rows[r * kComplexes + c];
        entry[kLanes] = rows[r * kComplexes + kLanes + c];
      }
    }
  }

  std::size_t first_;
  std::vector<std::size_t> starts_;  // Of each panel in `storage_`, and of its end.
  Buffer storage_;
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
