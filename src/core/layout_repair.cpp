#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "core/packing.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

/// In linear time: points are binned, and each meets only those of the nine bins around it. They
/// must be on the site.
bool has_close_pair(const Layout& layout, std::span<const double> design) {
  constexpr std::size_t kNobody = std::numeric_limits<std::size_t>::max();
  const std::size_t count = layout.count_of(design);
  const Point lower = layout.site().lower();
  const Point upper = layout.site().upper();
  const double extent = std::max(upper.x - lower.x, upper.y - lower.y);
  // A little over the spacing, so that rounding cannot put a close pair two bins apart.
  const double side =
      std::max(1.001 * layout.spacing(), extent / (2 * std::sqrt(static_cast<double>(count))));
  if (!(side > 0)) return false;
  const std::size_t width = 4 + static_cast<std::size_t>(extent / side);
  std::vector<std::size_t> latest(width * width, kNobody);
  std::vector<std::size_t> earlier(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Point point = point_at(design, i);
    const auto band = [&](double offset) {
      return 1 + static_cast<std::size_t>(std::min(extent, std::max(0.0, offset)) / side);
    };
    const std::size_t bin = band(point.y - lower.y) * width + band(point.x - lower.x);
    for (const std::size_t middle : {bin - width, bin, bin + width}) {
      for (std::size_t near = middle - 1; near <= middle + 1; ++near) {
        for (std::size_t j = latest[near]; j != kNobody; j = earlier[j]) {
          const double squared = squared_distance(point, point_at(design, j));
          if (!(squared >= layout.spacing() * layout.spacing())) return true;
        }
      }
    }
    earlier[i] = std::exchange(latest[bin], i);
  }
  return false;
}

/// Pushes close pairs apart along the line between them. Returns whether that sufficed.
bool push_apart(const Layout& layout, std::span<double> design, Random& random) {
  constexpr int kSweeps = 24;
  const double least = layout.spacing() * layout.spacing();
  const std::size_t count = layout.count_of(design);
  constexpr std::size_t kLeastBinned = 100;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    if (count >= kLeastBinned && !has_close_pair(layout, design)) return true;
    // A chain of touching points settles only in the limit, so later sweeps overshoot more.
    const double wanted = layout.spacing() * (1 + std::min(1e-9 * std::pow(4.0, sweep), 0.02));
    bool moved = false;
    for (std::size_t i = 1; i < count; ++i) {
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
  for (std::size_t i = 0; i < layout.count_of(design); ++i) {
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

void snap_to(std::vector<Point> places, const Layout& layout, std::span<double> design) {
  for (std::size_t i = 0; i < layout.count_of(design) && !places.empty(); ++i) {
    const Point home = point_at(design, i);
    const auto nearest = std::min_element(places.begin(), places.end(), [&](Point a, Point b) {
      return squared_distance(a, home) < squared_distance(b, home);
    });
    set_point(design, i, *nearest);
    places.erase(nearest);
  }
}

}  // namespace

const std::vector<Point>& Layout::packing() const {
  if (!packing_) packing_ = dense_packing(site_, spacing_, count_);
  return *packing_;
}

std::size_t Layout::capacity() const {
  constexpr double kPlenty = 1e15;
  if (spacing_ <= 0) return static_cast<std::size_t>(kPlenty);
  if (!site_.is_rectangle()) return packing().size();
  return static_cast<std::size_t>(std::min(rectangle_capacity(site_, spacing_), kPlenty));
}

bool Layout::settle(std::span<double> design, Random& random) const {
  for (std::size_t i = 0; i < count_of(design); ++i) {
    set_point(design, i, site_.nearest(point_at(design, i)));
  }
  return push_apart(*this, design, random) || relocate(*this, design, random);
}

void Layout::repair(std::span<double> design, Random& random) const {
  if (!settle(design, random)) snap_to(packing(), *this, design);
}

void Layout::repair(Design& design, Random& random) const {
  if (counting_ != Counting::free) return repair(std::span(design), random);
  if (settle(design, random)) return;
  for (std::size_t i = count_of(design); i-- > 0;) {
    if (!is_free(design, point_at(design, i), i)) remove_point(design, i);
  }
}

}  // namespace skerry
