// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_SYMMETRIC_SYSTEM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_SYMMETRIC_SYSTEM_INL
#undef SKERRY_WAVE_SYMMETRIC_SYSTEM_INL
#else
#define SKERRY_WAVE_SYMMETRIC_SYSTEM_INL
#endif

#include <cmath>
#include <vector>

#include "wave/kernel/panel_product-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// A complex symmetric system, factorised as L Lᵀ. A farm that absorbs and radiates energy has a
/// definite imaginary part, so no pivoting is needed.
///
/// Rows and columns run from `first` to `end`. Padding at the start, rather than at the end, keeps
/// the vectors full where most of the work is.
class SymmetricSystem {
 public:
  /// `first` is a multiple of kTile and `end` of kLanes.
  SymmetricSystem(std::size_t first, std::size_t end)
      : first_(first),
        end_(end),
        // An odd stride keeps the panels out of each other's cache sets.
        storage_(end / kLanes * (end + 1) * kComplexes),
        matrix_{storage_.at(0), (end + 1) * kComplexes},
        inverse_diagonal_(end) {}

  /// Each column must be filled from the panel that holds its diagonal down.
  [[nodiscard]] Panels matrix() const { return matrix_; }

  /// After `factorise`: one over an entry on the diagonal of L, in every lane.
  [[nodiscard]] HWY_INLINE Complexes inverse_diagonal(std::size_t row) const {
    return {splat(inverse_diagonal_[row].re), splat(inverse_diagonal_[row].im)};
  }

  void factorise() {
    for (std::size_t column = first_; column < end_; column += kTile) {
      const std::size_t top = column / kLanes;
      const std::size_t panels = end_ / kLanes - top;
      subtract_product<Start::target>(matrix_.from(top, column), matrix_.from(top, first_),
                                      matrix_.entry(column, first_), panels, column - first_);
      finish_columns(column, panels);
    }
  }

  /// Solves in place. Each row of `sides` is `width` floats: real and imaginary parts in turn.
  void solve(float* sides, std::size_t width) const {
    std::size_t done = 0;
    if constexpr (kPanelsAtOnce > 1) {
      for (; done + 2 * kLanes <= width; done += 2 * kLanes) {
        substitute<2, false>(sides + done, width);
        substitute<2, true>(sides + done, width);
      }
    }
    for (; done < width; done += kLanes) {
      substitute<1, false>(sides + done, width);
      substitute<1, true>(sides + done, width);
    }
  }

 private:
  struct Scalar {
    float re;
    float im;
  };

  /// Either root will do.
  static HWY_INLINE Scalar inverse_root(Scalar z) {
    const float size = std::sqrt(z.re * z.re + z.im * z.im);
    const float sum = size + std::abs(z.re);
    const float scale = 1 / (size * std::sqrt(2 * sum));
    return z.re >= 0 ? Scalar{sum * scale, -z.im * scale} : Scalar{z.im * scale, -sum * scale};
  }

  /// Factorises the tile on the diagonal, and divides the columns below by its transpose.
  HWY_INLINE void finish_columns(std::size_t column, std::size_t panels) {
    const float* corner = matrix_.entry(column, column);
    Scalar tile[kTile][kTile];  // L, with the reciprocal on the diagonal.
#pragma GCC unroll 4
    for (std::size_t c = 0; c < kTile; ++c) {
#pragma GCC unroll 4
      for (std::size_t r = c; r < kTile; ++r) {
        Scalar z{corner[c * kComplexes + r], corner[c * kComplexes + kLanes + r]};
        for (std::size_t k = 0; k < c; ++k) {
          z.re -= tile[r][k].re * tile[c][k].re - tile[r][k].im * tile[c][k].im;
          z.im -= tile[r][k].re * tile[c][k].im + tile[r][k].im * tile[c][k].re;
        }
        tile[r][c] = r == c ? inverse_root(z)
                            : Scalar{z.re * tile[c][c].re - z.im * tile[c][c].im,
                                     z.re * tile[c][c].im + z.im * tile[c][c].re};
      }
      inverse_diagonal_[column + c] = tile[c][c];
    }
    for (std::size_t p = 0; p < panels; ++p) {
      float* entries = matrix_.from(column / kLanes + p, column).start;
      Complexes done[kTile];
#pragma GCC unroll 4
      for (std::size_t c = 0; c < kTile; ++c) {
        Complexes z = load_complexes(entries + c * kComplexes);
        for (std::size_t k = 0; k < c; ++k) {
          z = minus_product(z, done[k], {splat(tile[c][k].re), splat(tile[c][k].im)});
        }
        done[c] = times(z, Complexes{splat(tile[c][c].re), splat(tile[c][c].im)});
        store(done[c], entries + c * kComplexes);
      }
    }
  }

  /// The sides of a tile's rows while solved rows are taken from them: `plain` - i `turned`.
  template <std::size_t kVectors>
  struct Remainders {
    Vector plain[kTile][kVectors];
    Vector turned[kTile][kVectors];

    HWY_INLINE void eliminate(std::size_t r, const float* entry, const Vector* solved) {
      const Vector re = splat(entry[0]);
      const Vector im = splat(entry[kLanes]);
      for (std::size_t v = 0; v < kVectors; ++v) {
        plain[r][v] = hn::NegMulAdd(re, solved[v], plain[r][v]);
        turned[r][v] = hn::MulAdd(im, solved[v], turned[r][v]);
      }
    }
  };

  /// Solves with L from the top down, or with Lᵀ from the bottom up.
  template <std::size_t kVectors, bool kTransposed>
  HWY_NOINLINE void substitute(float* sides, std::size_t width) const {
    // Steps through L to the next row being solved, and to the next one already solved.
    constexpr std::size_t kToOpen = kTransposed ? kComplexes : 1;
    constexpr std::size_t kToSolved = kTransposed ? 1 : kComplexes;
    for (std::size_t finished = 0; finished < end_ - first_; finished += kTile) {
      const std::size_t row = kTransposed ? end_ - kTile - finished : first_ + finished;
      Remainders<kVectors> left;
      for (std::size_t r = 0; r < kTile; ++r) {
        for (std::size_t v = 0; v < kVectors; ++v) {
          left.plain[r][v] = load(sides + (row + r) * width + v * kLanes);
          left.turned[r][v] = splat(0);
        }
      }
      Vector solved[kVectors];
      // The latest rows come last, so this loop can start before the tile before has finished.
      for (std::size_t passed = 0; passed < finished; passed += kTile) {
        const std::size_t source = kTransposed ? end_ - kTile - passed : first_ + passed;
        const float* entries =
            kTransposed ? matrix_.entry(source, row) : matrix_.entry(row, source);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < kTile; ++k) {
          for (std::size_t v = 0; v < kVectors; ++v) {
            solved[v] = load(sides + (source + k) * width + v * kLanes);
          }
          for (std::size_t r = 0; r < kTile; ++r) {
            left.eliminate(r, entries + r * kToOpen + k * kToSolved, solved);
          }
        }
      }
      const float* corner = matrix_.entry(row, row);
#pragma GCC unroll 4
      for (std::size_t step = 0; step < kTile; ++step) {
        const std::size_t k = kTransposed ? kTile - 1 - step : step;
        const Scalar inverse = inverse_diagonal_[row + k];
        for (std::size_t v = 0; v < kVectors; ++v) {
          const Vector side = left.plain[k][v] - times_i(left.turned[k][v]);
          solved[v] =
              hn::MulAdd(swap_parts(side), conjugate(splat(-inverse.im)), side * splat(inverse.re));
          store(solved[v], sides + (row + k) * width + v * kLanes);
        }
#pragma GCC unroll 4
        for (std::size_t later = step + 1; later < kTile; ++later) {
          const std::size_t r = kTransposed ? kTile - 1 - later : later;
          left.eliminate(r, corner + r * kToOpen + k * kToSolved, solved);
        }
      }
    }
  }

  std::size_t first_;
  std::size_t end_;
  Buffer storage_;
  Panels matrix_;
  std::vector<Scalar> inverse_diagonal_;
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
