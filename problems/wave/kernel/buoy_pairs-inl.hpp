// Highway compiles this once for each instruction set.
#if defined(SKERRY_WAVE_BUOY_PAIRS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WAVE_BUOY_PAIRS_INL
#undef SKERRY_WAVE_BUOY_PAIRS_INL
#else
#define SKERRY_WAVE_BUOY_PAIRS_INL
#endif

#include <span>
#include <vector>

#include "wave/kernel/pair_coupling-inl.hpp"
#include "wave/kernel/panel_product-inl.hpp"
#include "wave/model/farm.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wave::HWY_NAMESPACE {

/// Buoys stand in the last of a whole number of vectors' worth of slots. Each slot has a row for
/// each unknown: surge, sway, heave, then the cosine and sine parts of any higher orders.
struct Slots {
  Slots(std::size_t buoys, int highest_order)
      : end(round_up(buoys, kLanes)), first(end - buoys), unknowns(2 * highest_order + 1) {}

  [[nodiscard]] std::size_t groups() const { return end / kLanes; }
  [[nodiscard]] std::size_t first_row() const { return round_down(unknowns * first, kTile); }
  [[nodiscard]] std::size_t rows() const { return unknowns * end; }

  std::size_t end;
  std::size_t first;
  std::size_t unknowns;
};

inline constexpr std::size_t kHeave = 2;
inline constexpr std::size_t kMotions = 3;

constexpr int order_of(std::size_t unknown) {
  if (unknown < kMotions) return unknown == kHeave ? 0 : 1;
  return static_cast<int>(unknown + 1) / 2;
}
constexpr bool is_sine(std::size_t unknown) {
  return unknown == 1 || (unknown > kMotions && unknown % 2 == 0);
}

/// Stores, for a group of receivers, the entries of one unknown's rows in one column.
HWY_NOINLINE inline void scatter_entries(const float* entries, const Slots& slots,
                                         std::size_t group, std::size_t unknown, Panels column) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    float* entry = column.entry((group * kLanes + lane) * slots.unknowns + unknown, 0);
    entry[0] = entries[lane];
    entry[kLanes] = entries[kLanes + lane];
  }
}

/// Of receivers at (x, y) from their source. Only the lanes in `counts` are coupled.
HWY_INLINE PairGeometry pair_geometry(Vector x, Vector y, hn::Mask<Tag> counts) {
  const Vector distance = hn::Max(hn::Sqrt(x * x + y * y), splat(kNearestCoupling));
  const Vector nearness = hn::IfThenElseZero(counts, splat(kNearestCoupling) / distance);
  return {distance, nearness, hn::Sqrt(nearness), x / distance, y / distance};
}

/// An array of PairGeometry.
class StoredGeometry {
 public:
  explicit StoredGeometry(std::size_t size) : floats_(size * kFloats) {}

  HWY_INLINE void set(std::size_t index, const PairGeometry& pair) {
    float* to = floats_.at(index * kFloats);
    for (const Vector part :
         {pair.distance, pair.nearness, pair.root_nearness, pair.cosine, pair.sine}) {
      store(part, to);
      to += kLanes;
    }
  }

  [[nodiscard]] HWY_INLINE PairGeometry get(std::size_t index) const {
    const float* from = floats_.at(index * kFloats);
    return {load(from), load(from + kLanes), load(from + 2 * kLanes), load(from + 3 * kLanes),
            load(from + 4 * kLanes)};
  }

 private:
  static constexpr std::size_t kFloats = 5 * kLanes;

  Buffer floats_;
};

/// Where each pair stands, and the slopes that it gathers over the frequencies. A vector holds one
/// source and a group of kLanes receivers, of which those after the source count.
class BuoyPairs {
 public:
  explicit BuoyPairs(Slots slots)
      : slots_(slots),
        geometry_(slots.end * slots.groups()),
        slopes_(slots.end * slots.groups() * kSlopeFloats),
        positions_(2 * slots.end) {}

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
        const auto counts = hn::Iota(Tag(), static_cast<float>(group * kLanes)) > source;
        geometry_.set(index(group, j), pair_geometry(x, y, counts));
        std::fill_n(slopes_.at(index(group, j) * kSlopeFloats), kSlopeFloats, 0.0F);
      }
    }
  }

  [[nodiscard]] HWY_INLINE PairGeometry geometry(std::size_t group, std::size_t source) const {
    return geometry_.get(index(group, source));
  }

  /// Takes the slopes of -Re λᵀ G y, by distance and by the bearing's cosine and sine.
  HWY_INLINE void subtract_slopes(std::size_t group, std::size_t source, Vector by_distance,
                                  Vector by_cosine, Vector by_sine) {
    float* sums = slopes_.at(index(group, source) * kSlopeFloats);
    store(load(sums) - by_distance, sums);
    store(load(sums + kLanes) - by_cosine, sums + kLanes);
    store(load(sums + 2 * kLanes) - by_sine, sums + 2 * kLanes);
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
  static constexpr std::size_t kSlopeFloats = 3 * kLanes;

  [[nodiscard]] std::size_t index(std::size_t group, std::size_t source) const {
    return group * slots_.end + source;
  }

  Slots slots_;
  StoredGeometry geometry_;
  Buffer slopes_;
  Buffer positions_;  // Relative to one source.
};

}  // namespace skerry::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
