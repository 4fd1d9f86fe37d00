#include "skerry/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace skerry {
namespace {

/// Calls `outside(i, metres)` and `too_close(i, j, distance)` for each broken rule.
template <class Outside, class TooClose>
void for_each_fault(const Layout& layout, std::span<const double> design, Outside outside,
                    TooClose too_close) {
  const double least = layout.spacing() * layout.spacing();
  for (std::size_t i = 0; i < layout.count(); ++i) {
    const Point point = point_at(design, i);
    if (!layout.site().contains(point)) {
      const Point edge = layout.site().nearest(point);
      outside(i, std::hypot(point.x - edge.x, point.y - edge.y));
    }
    for (std::size_t j = 0; j < i; ++j) {
      const double squared = squared_distance(point, point_at(design, j));
      if (squared < least) too_close(j, i, std::sqrt(squared));
    }
  }
}

}  // namespace

bool Site::contains(Point point) const {
  return point.x >= lower_.x && point.x <= upper_.x && point.y >= lower_.y && point.y <= upper_.y;
}

Point Site::nearest(Point point) const {
  return {std::clamp(point.x, lower_.x, upper_.x), std::clamp(point.y, lower_.y, upper_.y)};
}

Point Site::random_point(Random& random) const {
  return nearest({random.uniform(lower_.x, upper_.x), random.uniform(lower_.y, upper_.y)});
}

Layout::Layout(std::size_t count, Site site, double spacing)
    : count_(count), site_(site), spacing_(spacing) {}

double Layout::violation(std::span<const double> design) const {
  double total = 0;
  // The root of a square just short of the limit can round up to the spacing itself.
  const double least = spacing_ * std::numeric_limits<double>::epsilon();
  for_each_fault(
      *this, design, [&](std::size_t, double metres) { total += metres; },
      [&](std::size_t, std::size_t, double apart) { total += std::max(spacing_ - apart, least); });
  return total;
}

std::vector<std::string> Layout::faults(std::span<const double> design) const {
  constexpr std::size_t kMostShown = 8;
  std::vector<std::string> faults;
  std::size_t found = 0;
  const auto named = [&](std::size_t i) {
    return fmt::format("{} at ({:.7g}, {:.7g})", i + 1, design[2 * i], design[2 * i + 1]);
  };
  for_each_fault(
      *this, design,
      [&](std::size_t i, double metres) {
        if (found++ >= kMostShown) return;
        faults.push_back(fmt::format("row {} is {:.4g} m outside the site", named(i), metres));
      },
      [&](std::size_t i, std::size_t j, double apart) {
        if (found++ >= kMostShown) return;
        faults.push_back(fmt::format("rows {} and {} are {:.4g} m short of the {} m spacing",
                                     named(i), named(j), spacing_ - apart, spacing_));
      });
  if (found > kMostShown) faults.push_back(fmt::format("and {} more", found - kMostShown));
  return faults;
}

bool Layout::is_free(std::span<const double> design, Point point, std::size_t ignored) const {
  if (!site_.contains(point)) return false;
  for (std::size_t i = 0; i < count_; ++i) {
    if (i != ignored && squared_distance(point, point_at(design, i)) < spacing_ * spacing_) {
      return false;
    }
  }
  return true;
}

}  // namespace skerry
