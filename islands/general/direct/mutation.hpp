#pragma once

#include <cmath>
#include <cstddef>

#include "skerry/problem.hpp"

namespace skerry {

/// Calls `change(i)` for each i below `count` with probability 1 / count, and for one at least.
template <class Change>
void change_about_one(std::size_t count, Random& random, const Change& change) {
  // The gaps between changes are geometric, which spares a draw for each.
  const auto gap = [&] {
    return static_cast<std::size_t>(
        std::floor(std::log(1 - random.uniform()) / std::log1p(-1 / static_cast<double>(count))));
  };
  std::size_t i = gap();
  if (i >= count) return change(random.index(count));
  for (; i < count; i += 1 + gap()) change(i);
}

enum class Noise {
  normal,   ///< The step is the standard deviation.
  uniform,  ///< The step is the radius of a disc or an interval.
};

/// The mutation of Neshat's thesis, section 2.1.5: one point of a layout moves to a free place, or
/// some of its own variables change. Without a layout, about one variable changes. `step` is a
/// share of each variable's range. A repaired design stays so, and changes unless it is hemmed in.
void mutate_one_part(const Problem& problem, Noise noise, double step, Design& design,
                     Random& random);

}  // namespace skerry
