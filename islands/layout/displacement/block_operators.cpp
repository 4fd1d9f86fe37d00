#include "layout/displacement/block_operators.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parts/geometry.hpp"
#include "parts/own_variables.hpp"
#include "parts/random_places.hpp"

namespace skerry {
namespace {

constexpr int kPlaceTries = 200;

}  // namespace

void BlockOperators::Settings::declare(Options& options) {
  options.number("block", block, {1, 1e4}, {"About how long a block's sides are, in spacings."});
}

BlockOperators::BlockOperators(const Settings& settings, const Problem& problem)
    : problem_(problem),
      layout_(*problem.layout()),
      loose_(layout_.count(), layout_.site(), layout_.spacing(), Counting::free,
             std::vector<double>(layout_.own_variables())) {
  const Point extent = size_of(layout_.site());
  const double side = settings.block * safe_spacing(layout_);
  const auto blocks_along = [&](double metres) {
    return static_cast<std::size_t>(std::max(1.0, std::round(metres / side)));
  };
  columns_ = blocks_along(extent.x);
  rows_ = blocks_along(extent.y);
  // A mutation needs two blocks.
  if (blocks() == 1) (extent.x >= extent.y ? columns_ : rows_) = 2;
  sides_ = {extent.x / static_cast<double>(columns_), extent.y / static_cast<double>(rows_)};
}

std::size_t BlockOperators::block_of(Point point) const {
  const auto line = [](double offset, double side, std::size_t lines) {
    return offset > 0 ? std::min(static_cast<std::size_t>(offset / side), lines - 1) : 0;
  };
  const Point lower = layout_.site().lower();
  return line(point.y - lower.y, sides_.y, rows_) * columns_ +
         line(point.x - lower.x, sides_.x, columns_);
}

Point BlockOperators::corner_of(std::size_t block) const {
  const std::size_t row = block / columns_;
  const Point lower = layout_.site().lower();
  return {lower.x + static_cast<double>(block % columns_) * sides_.x,
          lower.y + static_cast<double>(row) * sides_.y};
}

bool BlockOperators::has_points(const Design& design, std::size_t block) const {
  for (std::size_t i = 0; i < layout_.count_of(design); ++i) {
    if (block_of(point_at(design, i)) == block) return true;
  }
  return false;
}

Design BlockOperators::copy(const Design& donor, std::size_t source, const Design& parent,
                            std::size_t target, Random& random) const {
  const auto others = parent.begin() + layout_.own_start(parent, layout_.count_of(parent));
  Design child(parent.begin(), others);
  for (std::size_t i = loose_.count_of(child); i > 0; --i) {
    if (block_of(point_at(child, i - 1)) == target) loose_.remove_point(child, i - 1);
  }

  const Point from = corner_of(source);
  const Point to = corner_of(target);
  for (std::size_t i = 0; i < layout_.count_of(donor); ++i) {
    const Point point = point_at(donor, i);
    if (block_of(point) != source) continue;
    const Point place{point.x + (to.x - from.x), point.y + (to.y - from.y)};
    if (!loose_.is_free(child, place, loose_.count_of(child))) continue;
    loose_.add_point(child, place);
    const auto own = own_values(layout_, donor, i);
    std::copy_backward(own.begin(), own.end(), child.end());
  }

  const bool fits = correct_count(child, random);
  child.insert(child.end(), others, parent.end());
  if (!fits) problem_.repair(child, random);
  return child;
}

/// False if a point found no free place, and stands too close to another.
bool BlockOperators::correct_count(Design& points, Random& random) const {
  while (loose_.count_of(points) > layout_.count()) {
    loose_.remove_point(points, random.index(loose_.count_of(points)));
  }
  const std::size_t least = layout_.counting() == Counting::free ? 1 : layout_.count();
  bool fits = true;
  for (std::size_t i = loose_.count_of(points); i < least; ++i) {
    const DrawnPlace place = random_place(loose_, points, i, random, kPlaceTries);
    fits = fits && place.is_free;
    loose_.add_point(points, place.is_free ? place.point : layout_.site().random_point(random));
    draw_own(loose_, points, i, random);
  }
  return fits;
}

Design BlockOperators::copy_any(const Design& donor, const Design& parent, Random& random) const {
  constexpr int kTries = 100;
  for (int tries = 0; tries < kTries; ++tries) {
    const std::size_t source = random.index(blocks());
    const std::size_t target = random.index(blocks());
    if (source == target && donor == parent) continue;
    if (!has_points(donor, source) && !has_points(parent, target)) continue;
    Design child = copy(donor, source, parent, target, random);
    if (child != parent) return child;
  }
  return perturb(parent, 1, random);  // Nearly every block is empty.
}

Design BlockOperators::perturb(Design design, std::size_t count, Random& random) const {
  std::vector<std::size_t> points(layout_.count_of(design));
  std::iota(points.begin(), points.end(), 0);
  random.shuffle(points);
  points.resize(std::min(count, points.size()));
  for (const std::size_t i : points) {
    const DrawnPlace place = random_place(layout_, design, i, random, kPlaceTries);
    if (place.is_free) set_point(design, i, place.point);
    draw_own(layout_, design, i, random);
  }
  return design;
}

void BlockOperators::draw_own(const Layout& layout, Design& design, std::size_t point,
                              Random& random) const {
  for (std::size_t k = 0; k < layout.own_variables(); ++k) {
    design[layout.own_start(design, point) + k] =
        random_value(own_variable(problem_, point, k), random);
  }
}

}  // namespace skerry
