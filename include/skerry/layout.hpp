#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "skerry/random.hpp"
#include "skerry/site.hpp"
#include "skerry/solution.hpp"

namespace skerry {

/// Returns point `i` of a design that starts x0, y0, x1, y1 ...
inline Point point_at(std::span<const double> design, std::size_t i) {
  return {design[2 * i], design[2 * i + 1]};
}

inline void set_point(std::span<double> design, std::size_t i, Point point) {
  design[2 * i] = point.x;
  design[2 * i + 1] = point.y;
}

/// Says whether a design may have fewer points than `Layout::count`, and so be shorter than the
/// list of variables. It always has one point at least.
enum class Counting {
  whole,    ///< Every design has all the points.
  partial,  ///< A design that lacks points can be scored, but is infeasible.
  free,     ///< The number of points is part of the search.
};

/// The view that layout algorithms have of a problem whose designs start with the x and y of
/// their points. Any other variables follow the points.
class Layout {
 public:
  /// `own` has the default of each per-point variable, such as a hub height. Those variables follow
  /// the positions, point by point. Unless counting is `whole`, the problem has no others.
  Layout(std::size_t count, Site site, double spacing, Counting counting = Counting::whole,
         std::vector<double> own = {});

  /// Returns how many points the problem asks for, or the most if the count is free.
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t count_of(std::span<const double> design) const {
    return counting_ == Counting::whole ? count_ : design.size() / (2 + own_.size());
  }
  [[nodiscard]] Counting counting() const { return counting_; }
  [[nodiscard]] const Site& site() const { return site_; }
  /// Returns the least distance allowed between two points, m.
  [[nodiscard]] double spacing() const { return spacing_; }

  /// Returns how many per-point variables each point has, besides its position.
  [[nodiscard]] std::size_t own_variables() const { return own_.size(); }
  /// Returns the index in `design` of the first per-point variable of point `i`.
  [[nodiscard]] std::size_t own_start(std::span<const double> design, std::size_t i) const {
    return 2 * count_of(design) + i * own_.size();
  }
  /// Returns which of the problem's variables `design[index]` is a value of.
  [[nodiscard]] std::size_t variable_of(std::span<const double> design, std::size_t index) const {
    const std::size_t count = count_of(design);
    return index < 2 * count ? index : index + 2 * (count_ - count);
  }

  /// Appends a point with the default per-point variables. Counting must not be `whole`.
  void add_point(Design& design, Point point) const;
  /// Removes point `i`, whose number the last point then takes. Counting must not be `whole`.
  void remove_point(Design& design, std::size_t i) const;

  /// Returns how many points fit in the densest packing that `repair` knows; a problem should
  /// refuse a larger count. On a site that is no rectangle it stops looking once it has `count`.
  [[nodiscard]] std::size_t capacity() const;

  /// Returns the violation of a `partial` layout that lacks points: one `spacing`, or a metre if
  /// that is more, for each missing point. It is 0 under the other kinds of counting.
  [[nodiscard]] double shortfall(std::span<const double> design) const;
  /// Returns the `shortfall`, plus the metres by which points lie outside the site, plus the metres
  /// by which pairs are too close. A point within `tolerance` metres of the site is on it.
  [[nodiscard]] double violation(std::span<const double> design, double tolerance = 0) const;
  /// Describes the first few broken rules in words.
  [[nodiscard]] std::vector<std::string> faults(std::span<const double> design,
                                                double tolerance = 0) const;

  /// Says whether `point` is on the site and clear of all the design's points but number `ignored`.
  [[nodiscard]] bool is_free(std::span<const double> design, Point point,
                             std::size_t ignored) const;

  /// Moves points as little as it can until they keep to site and spacing, which always succeeds
  /// if their count is within `capacity`. If the count is free, it removes those that do not fit.
  /// A feasible design stays as it is.
  void repair(std::span<double> design, Random& random) const;
  void repair(Design& design, Random& random) const;

  /// Returns the length of the points' minimum spanning tree, m.
  [[nodiscard]] double cable_length(std::span<const double> design) const;
  /// Returns the area of the points' convex hull, m².
  [[nodiscard]] double hull_area(std::span<const double> design) const;

 private:
  [[nodiscard]] const std::vector<Point>& packing() const;
  bool settle(std::span<double> design, Random& random) const;

  std::size_t count_;
  Site site_;
  double spacing_;
  Counting counting_;
  std::vector<double> own_;
  mutable std::optional<std::vector<Point>> packing_;  ///< This is found when first needed.
};

}  // namespace skerry
