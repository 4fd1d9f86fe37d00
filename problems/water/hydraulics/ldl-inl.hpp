// Highway compiles this once for each instruction set, so that the operations on a vector of
// designs are inlined. Elimination uses it on plain numbers.
#if defined(SKERRY_WATER_LDL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKERRY_WATER_LDL_INL
#undef SKERRY_WATER_LDL_INL
#else
#define SKERRY_WATER_LDL_INL
#endif

#include <hwy/highway.h>

#include <cstddef>

#include "water/hydraulics/elimination.hpp"

HWY_BEFORE_NAMESPACE();
namespace skerry::water::HWY_NAMESPACE {

/// Leaves the reciprocals of D and the entries of L in `matrix`.
template <class Matrix>
HWY_INLINE void factorise_ldl(const Elimination& plan, const Matrix& matrix) {
  const std::size_t rows = plan.pivots.size();
  std::size_t entry = 0;
  std::size_t update = 0;
  for (const Elimination::Pivot& pivot : plan.pivots) {
    const auto inverse = matrix.invert(pivot.index);
    for (; update < pivot.end_of_updates; ++update) {
      const Elimination::Update& step = plan.updates[update];
      matrix.subtract(step.target, matrix[step.left] * matrix[step.right], inverse);
    }
    for (; entry < pivot.end_of_entries; ++entry) matrix.scale(rows + entry, inverse);
  }
}

/// Overwrites the right sides with the solutions.
template <class Factors, class Sides>
HWY_INLINE void solve_ldl(const Elimination& plan, const Factors& factors, const Sides& sides) {
  const std::size_t rows = plan.pivots.size();
  for (std::size_t i = 0; i < plan.entries.size(); ++i) {
    sides.subtract_row(plan.entries[i].other, factors[rows + i], plan.entries[i].pivot);
  }
  for (std::size_t row = 0; row < rows; ++row) sides.scale(row, factors[row]);
  for (std::size_t i = plan.entries.size(); i-- > 0;) {
    sides.subtract_row(plan.entries[i].pivot, factors[rows + i], plan.entries[i].other);
  }
}

}  // namespace skerry::water::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
