// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_VECTORS_INL
#undef SKERRY_WAVE_VECTORS_INL
#else
#define SKERRY_WAVE_VECTORS_INL
#endif

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

#include <algorithm>
#include <cstddef>
#include <new>

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<float>;
using Vector = hn::Vec<Tag>;

inline constexpr std::size_t kLanes = hn::MaxLanes(Tag());
/// Floats in a stored `Complexes`: the real parts, then the imaginary ones.
inline constexpr std::size_t kComplexes = 2 * kLanes;

constexpr std::size_t round_down(std::size_t n, std::size_t step) { return n / step * step; }
constexpr std::size_t round_up(std::size_t n, std::size_t step) {
  return round_down(n + step - 1, step);
}

/// Aligned for vectors. It starts unwritten, so pages that are never used cost no memory.
class Buffer {
 public:
  explicit Buffer(std::size_t size) : size_(size), floats_(hwy::AllocateAligned<float>(size)) {
    if (!floats_) throw std::bad_alloc();
  }
  void clear() { std::fill_n(floats_.get(), size_, 0.0F); }
  [[nodiscard]] float* at(std::size_t index) const { return floats_.get() + index; }

 private:
  std::size_t size_;
  decltype(hwy::AllocateAligned<float>(0)) floats_;
};

HWY_INLINE Vector splat(float value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector load(const float* from) { return hn::Load(Tag(), from); }
HWY_INLINE void store(Vector vector, float* to) { hn::Store(vector, Tag(), to); }
HWY_INLINE float sum_of(Vector vector) { return hn::GetLane(hn::SumOfLanes(Tag(), vector)); }

/// sin(2π turns), to 2e-7, for turns within a quarter of zero.
HWY_INLINE Vector quarter_sine(Vector turns) {
  const Vector square = turns * turns;
  Vector sum = splat(39.5367061F);
  for (const float term : {-76.5497823F, 81.6010041F, -41.3416550F, 6.28318516F}) {
    sum = hn::MulAdd(sum, square, splat(term));
  }
  return sum * turns;
}

/// cos(2π turns).
HWY_INLINE Vector cosine(Vector turns) {
  return quarter_sine(splat(0.25F) - hn::Abs(turns - hn::Round(turns)));
}

/// One complex number in each lane.
struct Complexes {
  Vector re;
  Vector im;
};

HWY_INLINE Complexes load_complexes(const float* from) { return {load(from), load(from + kLanes)}; }
HWY_INLINE void store(Complexes z, float* to) {
  store(z.re, to);
  store(z.im, to + kLanes);
}

HWY_INLINE Complexes plus(Complexes a, Complexes b) { return {a.re + b.re, a.im + b.im}; }
HWY_INLINE Complexes minus(Complexes a, Complexes b) { return {a.re - b.re, a.im - b.im}; }
HWY_INLINE Complexes times(Complexes a, Vector b) { return {a.re * b, a.im * b}; }
HWY_INLINE Complexes times(Complexes a, Complexes b) {
  return {hn::NegMulAdd(a.im, b.im, a.re * b.re), hn::MulAdd(a.im, b.re, a.re * b.im)};
}
/// `from` - ab.
HWY_INLINE Complexes minus_product(Complexes from, Complexes a, Complexes b) {
  return {hn::MulAdd(a.im, b.im, hn::NegMulAdd(a.re, b.re, from.re)),
          hn::NegMulAdd(a.im, b.re, hn::NegMulAdd(a.re, b.im, from.im))};
}
HWY_INLINE Vector real_of_product(Complexes a, Complexes b) {
  return hn::NegMulAdd(a.im, b.im, a.re * b.re);
}

// Right-hand sides keep real and imaginary parts in neighbouring lanes instead, which wastes fewer
// lanes when there are few headings.
HWY_INLINE Vector conjugate(Vector pairs) { return pairs * hn::OddEven(splat(-1), splat(1)); }
HWY_INLINE Vector swap_parts(Vector pairs) { return hn::Shuffle2301(pairs); }
HWY_INLINE Vector times_i(Vector pairs) {
  return swap_parts(pairs) * hn::OddEven(splat(1), splat(-1));
}

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
