// Included once for each of Highway's targets.
#if defined(SKERRY_WIND_GAUSSIAN_WAKES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WIND_GAUSSIAN_WAKES_INL
#undef SKERRY_WIND_GAUSSIAN_WAKES_INL
#else
#define SKERRY_WIND_GAUSSIAN_WAKES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <boost/align/aligned_allocator.hpp>
#include <numbers>
#include <span>
#include <vector>

#include "wind/model/wake_field.hpp"
#include "wind/model/wind_axes.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::wind::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Vector = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr std::size_t kLanes = hn::MaxLanes(Tag());
using Cells = std::vector<double, boost::alignment::aligned_allocator<double, 64>>;

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Mask every(bool truth) { return all(truth ? 1 : 0) > all(0); }
HWY_INLINE Vector load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Vector value, double* to) { hn::StoreU(value, Tag(), to); }
HWY_INLINE double sum_of(Vector value) { return hn::GetLane(hn::SumOfLanes(Tag(), value)); }

/// exp(-x) for x from 0 to 700, to 1e-14.
HWY_INLINE Vector decay(Vector x) {
  // Adding 1.5 * 2^52 leaves the nearest whole number in the lowest bits.
  const Vector shifted = hn::MulAdd(x, all(-std::numbers::log2e), all(0x1.8p52 + 1023));
  const Vector rest = hn::NegMulSub(shifted - all(0x1.8p52 + 1023), all(std::numbers::ln2), x);
  // Taylor's series to the eleventh power, in Estrin's order.
  const Vector second = rest * rest;
  const Vector fourth = second * second;
  const auto four_terms = [&](double first, double power) HWY_ATTR {
    const double next = first / (power + 1);
    const double third = next / (power + 2);
    return hn::MulAdd(hn::MulAdd(rest, all(third / (power + 3)), all(third)), second,
                      hn::MulAdd(rest, all(next), all(first)));
  };
  const Vector series =
      hn::MulAdd(hn::MulAdd(four_terms(1.0 / 40320, 8), fourth, four_terms(1.0 / 24, 4)), fourth,
                 four_terms(1, 0));
  return series *
         hn::BitCast(Tag(), hn::ShiftLeft<52>(hn::BitCast(hn::RebindToUnsigned<Tag>(), shifted)));
}

/// The wakes between a hub and another turbine, on one vector of axes.
struct PairWake {
  Mask leads;     ///< Whether the other is upwind of the hub when the wind is along the axis.
  Vector square;  ///< The squared deficit of whichever is downwind, rounded to 2^-52.
  // Its slopes as the hub moves, if they were asked for.
  Vector east_slope;
  Vector north_slope;
};

/// The simplified Bastankhah wake of IEA Wind Task 37, and the energy that a deficit leaves.
class GaussianWakes {
 public:
  GaussianWakes(const Plant& plant, std::size_t most)
      : axes_(plant, kLanes),
        spread_(plant.spread()),
        first_width_(plant.first_width()),
        thrust_area_(plant.turbine.thrust * first_width_ * first_width_),
        rounder_(energy_rounder(plant, most)) {}

  [[nodiscard]] std::size_t axes() const { return axes_.axes(); }

  [[nodiscard]] HWY_INLINE Vector downwind(Point hub, Point other, std::size_t axis) const {
    return hn::MulAdd(all(hub.x - other.x), load(&axes_.east[axis]),
                      all(hub.y - other.y) * load(&axes_.north[axis]));
  }

  /// Calls `visit(other, first axis, wake)` for each vector of axes on which a pair interacts.
  /// Swapping a pair's roles only negates its offsets, so its squares are the same from either end.
  template <bool kSlopes, class Visit>
  HWY_INLINE void for_each_wake(Point hub, std::span<const Point> others, std::size_t skipped,
                                double widening, const Visit& visit) const {
    // Beyond this exponent a square rounds to 0 anyway.
    constexpr double kFaint = 37;
    const Vector sharpness = all(1 / widening);
    for (std::size_t other = 0; other < others.size(); ++other) {
      if (other == skipped) continue;
      for (std::size_t axis = 0; axis < axes(); axis += kLanes) {
        const Vector east = load(&axes_.east[axis]);
        const Vector north = load(&axes_.north[axis]);
        const Vector along = downwind(hub, others[other], axis);
        const Vector aside = sharpness * hn::MulSub(all(hub.y - others[other].y), east,
                                                    all(hub.x - others[other].x) * north);
        const Vector width = hn::MulAdd(hn::Abs(along), all(spread_), all(first_width_));
        const Mask felt = hn::And(aside * aside < all(kFaint) * (width * width), along != all(0));
        if (hn::AllFalse(Tag(), felt)) continue;

        const Vector inverse = all(1) / width;
        const Vector offset = hn::IfThenElseZero(felt, aside * inverse);
        const Vector root = hn::Sqrt(hn::NegMulAdd(inverse * inverse, all(thrust_area_), all(1)));
        const Vector peak = hn::IfThenElseZero(felt, all(1) - root);
        const Vector square = (peak * peak) * decay(offset * offset);
        PairWake wake{along > all(0), (square + all(1)) - all(1), all(0), all(0)};
        if constexpr (kSlopes) {
          const Vector scale = (square + square) * inverse;
          const Vector along_slope = scale * hn::CopySign(all(spread_), along) *
                                     (hn::MulSub(offset, offset, all(1)) - all(1) / root);
          const Vector inward_slope = scale * offset * sharpness;
          wake.east_slope = hn::MulAdd(along_slope, east, inward_slope * north);
          wake.north_slope = hn::MulSub(along_slope, north, inward_slope * east);
        }
        visit(other, axis, wake);
      }
    }
  }

  /// Of one turbine's cells, rounded; in the lanes of `against`, for the wind against the axis.
  [[nodiscard]] HWY_INLINE Vector energy(Vector square, std::size_t axis, Mask against) const {
    const Vector deficit = hn::Sqrt(square);
    const Vector exact = axes_.table ? looked_up(deficit, axis, against, &PowerTable::energy)
                                     : summed(deficit, axis, against);
    return (exact + all(rounder_)) - all(rounder_);
  }

  /// Against the sum of squares; 0 where that is 0, since no wake then has a slope.
  [[nodiscard]] Vector energy_slope(Vector square, std::size_t axis, bool against) const {
    const Vector deficit = hn::Sqrt(square);
    Vector slope = all(0);
    if (axes_.table) slope = looked_up(deficit, axis, every(against), &PowerTable::slope);
    for (std::size_t k = 0; k < axes_.ramps.size(); ++k) {
      const Vector ramp = ramp_at(deficit, k);
      const Vector weight = load(&axes_.weights[k * axes_.cells() + (against ? axes() : 0) + axis]);
      slope = hn::NegMulAdd(hn::IfThenElseZero(ramp < all(1), ramp * ramp),
                            weight * all(3 * axes_.ramps[k]), slope);
    }
    return hn::IfThenElseZero(square > all(0), slope / (deficit + deficit));
  }

 private:
  [[nodiscard]] HWY_INLINE Vector ramp_at(Vector deficit, std::size_t speed) const {
    const Vector ramp =
        hn::MulSub(all(1) - deficit, all(axes_.ramps[speed]), all(axes_.ramp_start));
    return hn::Min(hn::Max(ramp, all(0)), all(1));
  }

  // The shortcut adds the same terms in the same order, so a lane's bits ignore its neighbours.
  [[nodiscard]] HWY_INLINE Vector summed(Vector deficit, std::size_t axis, Mask against) const {
    const auto weights_at = [&](const double* row) HWY_ATTR {
      return hn::IfThenElse(against, load(row + axes() + axis), load(row + axis));
    };
    Vector sum = all(0);
    std::size_t speed = 0;
    if (axes_.rated_speeds > 0 && hn::AllTrue(Tag(), deficit < all(WindAxes::kMildDeficit))) {
      sum = weights_at(axes_.rated_weights.data());
      speed = axes_.rated_speeds;
    }
    for (; speed < axes_.ramps.size(); ++speed) {
      const Vector ramp = ramp_at(deficit, speed);
      sum = hn::MulAdd(ramp * ramp, ramp * weights_at(&axes_.weights[speed * axes_.cells()]), sum);
    }
    return sum;
  }

  template <class Read>
  [[nodiscard]] HWY_INLINE Vector looked_up(Vector deficit, std::size_t axis, Mask against,
                                            Read read) const {
    std::array<double, kLanes> values{};
    std::array<double, kLanes> cells{};
    store(deficit, values.data());
    store(hn::Iota(Tag(), static_cast<double>(axis)) +
              hn::IfThenElseZero(against, all(static_cast<double>(axes()))),
          cells.data());
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::size_t sector = axes_.sectors[static_cast<int>(cells[lane])];
      values[lane] = sector == WindAxes::kCalm ? 0 : ((*axes_.table).*read)(sector, values[lane]);
    }
    return load(values.data());
  }

  WindAxes axes_;
  double spread_;
  double first_width_;
  double thrust_area_;
  double rounder_;
};

}  // namespace skerry::wind::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
