#include "layout/farm/pair_lookup.hpp"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "layout/farm/pair_lookup.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace skerry::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

float sum_of_gains(const PairLookup& points, float place_x, float place_y, float least) {
  const hn::CappedTag<float, PairLookup::kPadding> tag;
  const auto all = [&](float value) HWY_ATTR { return hn::Set(tag, value); };
  const auto offset = [&](float place, const std::vector<float>& others, std::size_t i)
                          HWY_ATTR { return all(place) - hn::LoadU(tag, &others[i]); };
  // Many trials clash, and this loop costs far less than the lookups.
  auto nearest = all(HUGE_VALF);
  for (std::size_t i = 0; i < points.x.size(); i += hn::Lanes(tag)) {
    const auto dx = offset(place_x, points.x, i);
    const auto dy = offset(place_y, points.y, i);
    nearest = hn::Min(nearest, hn::MulAdd(dx, dx, dy * dy));
  }
  if (!hn::AllFalse(tag, nearest < all(least * least))) return -HUGE_VALF;

  const std::size_t width = 2 * points.reach + 1;
  const auto middle = all(static_cast<float>(points.reach));
  auto sum = all(0);
  for (std::size_t i = 0; i < points.x.size(); i += hn::Lanes(tag)) {
    auto x = offset(place_x, points.x, i) + middle;
    auto y = offset(place_y, points.y, i) + middle;
    const auto inside = hn::And(hn::Min(x, y) >= all(0), hn::Max(x, y) < middle + middle);
    x = hn::IfThenElseZero(inside, x);
    y = hn::IfThenElseZero(inside, y);
    const auto column = hn::Floor(x);
    const auto row = hn::Floor(y);
    // A table has under 2^24 cells, so their numbers are exact as floats.
    const auto cell = hn::ConvertTo(hn::RebindToSigned<decltype(tag)>(),
                                    hn::MulAdd(row, all(static_cast<float>(width)), column));
    const auto along = [&](const float* first) HWY_ATTR {
      const auto west = hn::GatherIndex(tag, first, cell);
      return hn::MulAdd(x - column, hn::GatherIndex(tag, first + 1, cell) - west, west);
    };
    const auto south = along(points.table);
    const auto gain = hn::MulAdd(y - row, along(points.table + width) - south, south);
    sum = hn::MulAdd(hn::IfThenElseZero(inside, gain), hn::LoadU(tag, &points.weights[i]), sum);
  }
  return hn::GetLane(hn::SumOfLanes(tag, sum));
}

}  // namespace skerry::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skerry {

HWY_EXPORT(sum_of_gains);

float PairLookup::gain_at(float place_x, float place_y, float least) const {
  return HWY_DYNAMIC_DISPATCH(sum_of_gains)(*this, place_x, place_y, least);
}

}  // namespace skerry
#endif
