#include "layout/binary/tiling.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace skerry {
namespace {

Design centred(const Layout& layout, Design tile) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    double least = tile[axis];
    double most = tile[axis];
    for (std::size_t i = 0; i < layout.count_of(tile); ++i) {
      least = std::min(least, tile[2 * i + axis]);
      most = std::max(most, tile[2 * i + axis]);
    }
    for (std::size_t i = 0; i < layout.count_of(tile); ++i)
      tile[2 * i + axis] -= (least + most) / 2;
  }
  return tile;
}

SiteGrid grid_for(const Layout& layout, const Design& tile, std::size_t copies) {
  double half = 0;
  for (std::size_t j = 0; j < 2 * layout.count_of(tile); ++j) half = std::max(half, tile[j]);
  const std::size_t wanted = copies + copies / 2 + 1;
  for (; half > layout.spacing() / 20; half *= 0.95) {
    SiteGrid grid({copies, layout.site(), 2 * half + layout.spacing()}, half);
    if (grid.open_cells(wanted) == wanted) return grid;
  }
  return SiteGrid({copies, layout.site(), layout.spacing()});
}

}  // namespace

Tiling::Tiling(const Problem& problem, Design tile)
    : problem_(problem),
      layout_(*problem.layout()),
      tile_(centred(layout_, std::move(tile))),
      copies_(1 + (layout_.count() - 1) / layout_.count_of(tile_)),
      grid_(grid_for(layout_, tile_, copies_)) {}

Design Tiling::random_plan(Random& random) const {
  Design plan(3 * copies_, 0);
  for (std::size_t i = 0; i < copies_; ++i) {
    set_point(plan, i, grid_.point(grid_.random_cell(random)));
  }
  return plan;
}

void Tiling::rotate(Design& plan, Random& random) const {
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < copies_; ++i) {
    if (random.index(copies_) == 0) chosen.push_back(i);
  }
  if (chosen.empty()) chosen.push_back(random.index(copies_));
  for (const std::size_t i : chosen) {
    double& eighths = plan[2 * copies_ + i];
    eighths = std::fmod(eighths + static_cast<double>(1 + random.index(7)), 8);
  }
}

Design Tiling::lay(const Design& plan, Random& random) const {
  const std::size_t size = layout_.count_of(tile_);
  const std::size_t own = layout_.own_variables();
  Design design((2 + own) * layout_.count());
  for (std::size_t i = 0; i < layout_.count(); ++i) {
    const Point middle = point_at(plan, i / size);
    const Point offset = point_at(tile_, i % size);
    const double angle = plan[2 * copies_ + i / size] * std::numbers::pi / 4;
    set_point(design, i,
              {middle.x + offset.x * std::cos(angle) + offset.y * std::sin(angle),
               middle.y - offset.x * std::sin(angle) + offset.y * std::cos(angle)});
    std::copy_n(tile_.data() + layout_.own_start(tile_, i % size), own,
                design.data() + layout_.own_start(design, i));
  }
  problem_.repair(design, random);
  return design;
}

}  // namespace skerry
