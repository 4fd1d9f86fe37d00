#pragma once

#include <span>
#include <vector>

#include "skerry/indicators.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// From natural signs. There must be a value for each objective.
Costs as_costs(std::span<const double> values, std::span<const Objective> objectives);

/// The box in which fronts are measured.
struct FrontBox {
  Costs ideal;
  Costs reference;  ///< Worse than `ideal` in every objective.

  /// From the best of `points` to a tenth of their range beyond the worst. There must be some.
  static FrontBox around(std::span<const Costs> points);

  /// With 0 at the ideal and 1 at the reference.
  [[nodiscard]] std::vector<Costs> scaled(std::vector<Costs> points) const;
  /// The share of the box that the points dominate.
  [[nodiscard]] double covered_by(std::vector<Costs> points) const;
};

/// The points that no other dominates, each once.
std::vector<Costs> joint_front(std::vector<Costs> points);

/// IGD: the mean distance from a point of `target` to the nearest of `points`.
double inverted_generational_distance(std::span<const Costs> points, std::span<const Costs> target);

/// RDI (Li, Özcan and John 2017, section 5.2): the share of the points that are non-dominated and
/// repeat an earlier one; 0 if there are none.
double duplicate_ratio(std::span<const Costs> points);

}  // namespace skerry
