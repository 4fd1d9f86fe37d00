#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace skerry {

/// A point of objective space, in which lower is better. Every value must be finite.
using Costs = std::vector<double>;

/// Returns the points that no other dominates, in their order and with any repeats.
std::vector<Costs> non_dominated(std::span<const Costs> points);

/// Returns the exact volume that the points dominate and that dominates `reference` (Zitzler and
/// Thiele 1999). It takes n log n steps for up to three objectives, and up to n times more for each
/// further one.
double hypervolume(std::span<const Costs> points, const Costs& reference);

/// Returns RNI (Tan, Lee and Khor 2002), the share of the points that no other dominates. It is 0
/// if there are no points.
double non_dominated_ratio(std::span<const Costs> points);

/// Returns UD (Tan, Lee and Khor 2002), which is 1 / (1 + s). Here s is the sample standard
/// deviation, over the non-dominated points, of how many others of them are nearer than `sharing`.
/// The most even set has 1.
double uniform_distribution(std::span<const Costs> points, double sharing);

/// Returns AE as Li, Özcan and John 2017 define it: evaluations a second, so that more is better.
inline double algorithm_effort(std::size_t evaluations, double seconds) {
  return static_cast<double>(evaluations) / seconds;
}

/// Scales each objective so that it runs from 0 to 1 over all the sets together. One that does not
/// vary becomes 0.
void scale_together(std::span<std::vector<Costs>> sets);

}  // namespace skerry
