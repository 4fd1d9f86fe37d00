#include <algorithm>
#include <cmath>
#include <numbers>

#include "skerry/layout.hpp"

namespace skerry {
namespace {

/// Rows of points at the least spacing: the packing that repair can always fall back on.
struct Rows {
  bool staggered = false;
  bool transposed = false;
  double pitch = 0;
  double gap = 0;
  double rows = 0;
  double in_even_row = 0;
  double in_odd_row = 0;

  [[nodiscard]] double count() const {
    return std::ceil(rows / 2) * in_even_row + std::floor(rows / 2) * in_odd_row;
  }
};

Rows densest_rows(const Site& site, double spacing) {
  // Whole metres add exactly. Anything else needs a margin against rounding.
  const double padded = spacing * (1 + 1e-9);
  const auto is_whole = [](double value) { return value == std::floor(value); };
  const bool exact = is_whole(spacing) && is_whole(site.lower().x) && is_whole(site.lower().y);
  Rows best;
  for (const bool staggered : {false, true}) {
    for (const bool transposed : {false, true}) {
      double along = site.upper().x - site.lower().x;
      double across = site.upper().y - site.lower().y;
      if (transposed) std::swap(along, across);
      Rows rows{staggered, transposed, exact ? spacing : padded};
      rows.gap = staggered ? padded * std::numbers::sqrt3 / 2 : rows.pitch;
      rows.rows = std::floor(across / rows.gap) + 1;
      rows.in_even_row = std::floor(along / rows.pitch) + 1;
      rows.in_odd_row = staggered ? std::floor(along / rows.pitch + 0.5) : rows.in_even_row;
      if (rows.count() > best.count()) best = rows;
    }
  }
  return best;
}

/// Pushes close pairs apart along the line between them. Returns whether that sufficed.
bool push_apart(const Layout& layout, std::span<double> design, Random& random) {
  constexpr int kSweeps = 24;
  const double least = layout.spacing() * layout.spacing();
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    // A chain of touching points settles only in the limit, so later sweeps overshoot more.
    const double wanted = layout.spacing() * (1 + std::min(1e-9 * std::pow(4.0, sweep), 0.02));
    bool moved = false;
    for (std::size_t i = 1; i < layout.count(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Point a = point_at(design, i);
        const Point b = point_at(design, j);
        if (squared_distance(a, b) >= least) continue;
        const double apart = std::sqrt(squared_distance(a, b));
        Point unit{(a.x - b.x) / apart, (a.y - b.y) / apart};
        if (apart < 1e-9) {
          const double angle = random.uniform(0, 2 * std::numbers::pi);
          unit = {std::cos(angle), std::sin(angle)};
        }
        const double half = (wanted - apart) / 2;
        // Whatever the site's edge denies one point, the other makes up.
        const Point new_a = layout.site().nearest({a.x + half * unit.x, a.y + half * unit.y});
        set_point(design, i, new_a);
        set_point(design, j,
                  layout.site().nearest({new_a.x - wanted * unit.x, new_a.y - wanted * unit.y}));
        moved = true;
      }
    }
    if (!moved) return true;
  }
  return false;
}

/// Gives each point that still clashes a free place, looking ever further away.
bool relocate(const Layout& layout, std::span<double> design, Random& random) {
  constexpr int kTries = 400;
  for (std::size_t i = 0; i < layout.count(); ++i) {
    const Point home = point_at(design, i);
    Point place = home;
    double reach = 0.05 * layout.spacing();
    for (int tries = 0; !layout.is_free(design, place, i); ++tries, reach *= 1.05) {
      if (tries == kTries) return false;
      place = tries > kTries / 4 ? layout.site().random_point(random)
                                 : layout.site().nearest({home.x + reach * random.normal(),
                                                          home.y + reach * random.normal()});
    }
    set_point(design, i, place);
  }
  return true;
}

void snap_to_rows(const Layout& layout, std::span<double> design) {
  const Rows rows = densest_rows(layout.site(), layout.spacing());
  std::vector<Point> places;
  for (std::size_t row = 0; row < static_cast<std::size_t>(rows.rows); ++row) {
    const bool odd = row % 2 == 1;
    for (std::size_t i = 0; i < static_cast<std::size_t>(odd ? rows.in_odd_row : rows.in_even_row);
         ++i) {
      Point offset{(static_cast<double>(i) + (odd && rows.staggered ? 0.5 : 0)) * rows.pitch,
                   static_cast<double>(row) * rows.gap};
      if (rows.transposed) std::swap(offset.x, offset.y);
      const Point corner = layout.site().lower();
      places.push_back(layout.site().nearest({corner.x + offset.x, corner.y + offset.y}));
    }
  }
  for (std::size_t i = 0; i < layout.count() && !places.empty(); ++i) {
    const Point home = point_at(design, i);
    const auto nearest = std::min_element(places.begin(), places.end(), [&](Point a, Point b) {
      return squared_distance(a, home) < squared_distance(b, home);
    });
    set_point(design, i, *nearest);
    places.erase(nearest);
  }
}

}  // namespace

std::size_t Layout::capacity() const {
  constexpr double kPlenty = 1e15;
  if (spacing_ <= 0) return static_cast<std::size_t>(kPlenty);
  return static_cast<std::size_t>(std::min(densest_rows(site_, spacing_).count(), kPlenty));
}

void Layout::repair(std::span<double> design, Random& random) const {
  for (std::size_t i = 0; i < count_; ++i) set_point(design, i, site_.nearest(point_at(design, i)));
  if (push_apart(*this, design, random) || relocate(*this, design, random)) return;
  snap_to_rows(*this, design);
}

}  // namespace skerry
