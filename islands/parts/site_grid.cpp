#include "parts/site_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "parts/geometry.hpp"

namespace skerry {
namespace {

/// The spacing, widened if rounding could bring two neighbours closer than that.
double safe_pitch(const Layout& layout) {
  const Point lower = layout.site().lower();
  const Point upper = layout.site().upper();
  const double reach = std::max({std::abs(lower.x), std::abs(lower.y), std::abs(upper.x),
                                 std::abs(upper.y), layout.spacing()});
  const auto adds_exactly = [](double metres) { return std::fmod(metres, 0x1p-10) == 0; };
  if (reach < 0x1p40 && adds_exactly(layout.spacing()) && adds_exactly(lower.x) &&
      adds_exactly(lower.y)) {
    return layout.spacing();
  }
  return layout.spacing() + 8 * std::numeric_limits<double>::epsilon() * reach;
}

double line_position(double lower, Cell line, double pitch) {
  return lower + static_cast<double>(line) * pitch;
}

Cell lines_within(double lower, double upper, double pitch) {
  auto last = static_cast<Cell>(std::max(upper - lower, 0.0) / pitch);
  while (last > 0 && line_position(lower, last, pitch) > upper) --last;
  return last + 1;
}

/// With more lines a side, cell numbers would lose digits in a double, and on other sites than
/// rectangles the search for an open cell would take too long.
double least_pitch(const Site& site) {
  const double most_lines = site.is_rectangle() ? 0x1p26 : 0x1p11;
  return longer_side_of(site) / most_lines;
}

double first_line(double lower, double upper, double margin) {
  return lower + std::min(margin, (upper - lower) / 2);
}

}  // namespace

SiteGrid::SiteGrid(const Layout& layout, double margin)
    : site_(layout.site()),
      count_(layout.count()),
      corner_{first_line(site_.lower().x, site_.upper().x, margin),
              first_line(site_.lower().y, site_.upper().y, margin)},
      pitch_(std::max(safe_pitch(layout), least_pitch(layout.site()))),
      columns_(lines_within(corner_.x, site_.upper().x - margin, pitch_)),
      rows_(lines_within(corner_.y, site_.upper().y - margin, pitch_)) {}

bool SiteGrid::is_open(Cell cell) const {
  return site_.is_rectangle() || site_.contains(point(cell));
}

std::size_t SiteGrid::open_cells(std::size_t most) const {
  std::size_t count = 0;
  for (Cell cell = 0; cell < size() && count < most; ++cell) count += is_open(cell) ? 1 : 0;
  return count;
}

Cell SiteGrid::random_cell(Random& random) const {
  if (site_.is_rectangle()) return static_cast<Cell>(random.index(size()));
  return nearest_free(site_.random_point(random), {});
}

Point SiteGrid::point(Cell cell) const {
  return {line_position(corner_.x, cell % columns_, pitch_),
          line_position(corner_.y, cell / columns_, pitch_)};
}

Cell SiteGrid::nearest(Point place) const {
  const auto line = [&](double offset, Cell lines) {
    return static_cast<Cell>(
        std::clamp(offset / pitch_ + 0.5, 0.0, static_cast<double>(lines - 1)));
  };
  return line(place.y - corner_.y, rows_) * columns_ + line(place.x - corner_.x, columns_);
}

Cell SiteGrid::nearest_free(Point place, const CellSet& taken) const {
  const Cell home = nearest(place);
  const Cell home_row = home / columns_;
  const Cell home_column = home % columns_;
  Cell best = -1;
  double least = std::numeric_limits<double>::infinity();
  for (Cell ring = 0; best < 0; ++ring) {
    const Cell last_row = std::min(home_row + ring, rows_ - 1);
    for (Cell row = std::max<Cell>(home_row - ring, 0); row <= last_row; ++row) {
      const Cell stride = std::abs(row - home_row) == ring ? 1 : 2 * ring;
      for (Cell column = home_column - ring; column <= home_column + ring; column += stride) {
        if (column < 0 || column >= columns_) continue;
        const Cell cell = row * columns_ + column;
        const double squared = squared_distance(place, point(cell));
        if (squared >= least || std::binary_search(taken.begin(), taken.end(), cell)) continue;
        if (!is_open(cell)) continue;
        best = cell;
        least = squared;
      }
    }
  }
  return best;
}

void SiteGrid::snap(std::span<double> design) const {
  CellSet taken;
  for (std::size_t i = 0; i < count_; ++i) {
    const Cell cell = nearest_free(point_at(design, i), taken);
    taken.insert(std::lower_bound(taken.begin(), taken.end(), cell), cell);
    set_point(design, i, point(cell));
  }
}

CellSet SiteGrid::cells(std::span<const double> design) const {
  CellSet taken(count_);
  for (std::size_t i = 0; i < count_; ++i) taken[i] = nearest(point_at(design, i));
  std::sort(taken.begin(), taken.end());
  return taken;
}

void SiteGrid::arrange(std::span<double> design, const CellSet& wanted) const {
  std::vector<bool> filled(count_, false);
  std::vector<std::size_t> homeless;
  for (std::size_t i = 0; i < count_; ++i) {
    const Cell cell = nearest(point_at(design, i));
    const auto found = std::lower_bound(wanted.begin(), wanted.end(), cell);
    if (found != wanted.end() && *found == cell && !filled[found - wanted.begin()]) {
      filled[found - wanted.begin()] = true;
    } else {
      homeless.push_back(i);
    }
  }
  std::size_t next = 0;
  for (std::size_t k = 0; k < count_; ++k) {
    if (!filled[k]) set_point(design, homeless[next++], point(wanted[k]));
  }
}

}  // namespace skerry
