#include "parts/pattern.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parts/geometry.hpp"
#include "parts/random_places.hpp"

namespace skerry {
namespace {

Lattice scaled(const Lattice& lattice, double factor) {
  return {lattice.origin,
          {factor * lattice.first.x, factor * lattice.first.y},
          {factor * lattice.second.x, factor * lattice.second.y}};
}

/// From `place` to the nearest of the points whose offset `suits`.
template <class Suits>
std::optional<Point> nearest_offset(const Design& design, std::size_t count, Point place,
                                    Suits suits) {
  std::optional<Point> nearest;
  for (std::size_t i = 0; i < count; ++i) {
    const Point offset{design[2 * i] - place.x, design[2 * i + 1] - place.y};
    if (!suits(offset)) continue;
    if (!nearest || squared_distance(offset, {}) < squared_distance(*nearest, {})) nearest = offset;
  }
  return nearest;
}

void fill_up(Design& points, std::size_t count, const Layout& layout, Random& random) {
  // A point that finds no gap is left to the repair, which costs far more.
  const Layout growing(count, layout.site(), layout.spacing(), Counting::free);
  while (growing.count_of(points) < count) {
    growing.add_point(points, random_place(growing, points, count, random).point);
  }
}

}  // namespace

double stretch_to(std::size_t count, const Pattern& pattern) {
  constexpr double kPrecision = 1e-4;
  double crowded = 1;
  if (pattern(crowded, count + 1).size() <= 2 * count) return crowded;
  double sparse = HUGE_VAL;
  while (sparse > crowded * (1 + kPrecision)) {
    const double stretch = std::min(2 * crowded, (crowded + sparse) / 2);
    const std::size_t held = pattern(stretch, count + 1).size() / 2;
    if (held == count) return stretch;
    (held > count ? crowded : sparse) = stretch;
  }
  return crowded;
}

Lattice stretched_to(std::size_t count, const Lattice& lattice, const Site& site) {
  return scaled(lattice, stretch_to(count, [&](double stretch, std::size_t most) {
                  return scaled(lattice, stretch).points_on(site, most);
                }));
}

Lattice fitted(const Lattice& lattice, const Layout& layout) {
  const std::size_t count = layout.count();
  const double to_spacing = safe_spacing(layout) / lattice.spacing();
  const bool rescales =
      to_spacing > 1 || (layout.counting() != Counting::free &&
                         lattice.points_on(layout.site(), count).size() < 2 * count);
  return stretched_to(count, rescales ? scaled(lattice, to_spacing) : lattice, layout.site());
}

std::optional<Lattice> lattice_in(const Design& design, const Layout& layout) {
  const std::size_t count = layout.count_of(design);
  const Point middle = centre_of(layout.site());
  const auto central = nearest_offset(design, count, middle, [](Point) { return true; });
  if (!central) return std::nullopt;
  const Point origin{middle.x + central->x, middle.y + central->y};
  const double least = safe_spacing(layout) / 2;
  const auto first = nearest_offset(
      design, count, origin, [&](Point offset) { return std::hypot(offset.x, offset.y) > least; });
  if (!first) return std::nullopt;
  const auto second = nearest_offset(design, count, origin, [&](Point offset) {
    return std::abs(cross(*first, offset)) > least * std::hypot(first->x, first->y);
  });
  if (!second) return std::nullopt;
  return Lattice{origin, *first, *second};
}

Design design_with(Design points, const Design& model, const Problem& problem, Random& random) {
  const Layout& layout = *problem.layout();
  fill_up(points, layout.counting() == Counting::free ? 1 : layout.count(), layout, random);
  Design design;
  if (layout.counting() == Counting::whole) {
    design = std::move(points);
    for (std::size_t i = design.size(); i < problem.variables().size(); ++i) {
      const Variable& variable = problem.variables()[i];
      design.push_back(model.empty() ? (variable.lower + variable.upper) / 2 : model[i]);
    }
  } else {
    for (std::size_t i = 0; i < points.size() / 2; ++i) {
      layout.add_point(design, point_at(points, i));
    }
  }
  problem.repair(design, random);
  return design;
}

}  // namespace skerry
