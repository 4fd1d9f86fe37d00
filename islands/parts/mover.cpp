#include "parts/mover.hpp"

#include <algorithm>
#include <cmath>

namespace skerry {

void Mover::focus(std::size_t point) {
  point_ = point;
  centre_.reset();
}

std::optional<Point> Mover::near(const LayoutEditor& editor, Point from, double deviation,
                                 Random& random) {
  return slid(editor, {from.x + deviation * random.normal(), from.y + deviation * random.normal()});
}

std::optional<Point> Mover::anywhere(const LayoutEditor& editor, Random& random) {
  return slid(editor, layout_.site().random_point(random));
}

std::optional<Point> Mover::on_border(const LayoutEditor& editor, Random& random) {
  const Site& site = layout_.site();
  return slid(editor, site.border_point(random.uniform() * site.border_length()));
}

std::optional<Point> Mover::slid(const LayoutEditor& editor, Point place) {
  constexpr int kMostSlides = 3;
  const double least = layout_.spacing() * layout_.spacing();
  for (int slides = 0; slides < kMostSlides; ++slides) {
    place = layout_.site().nearest(place);
    if (!centre_ || squared_distance(place, *centre_) > 0.99 * least) {
      centre_ = place;
      neighbours_.clear();
      const std::size_t count = editor.count();
      for (std::size_t i = 0; i < count; ++i) {
        if (squared_distance(place, editor.point(i)) < 4 * least && i != point_) {
          neighbours_.push_back(editor.point(i));
        }
      }
    }
    const auto blocker = std::find_if(neighbours_.begin(), neighbours_.end(), [&](Point other) {
      return squared_distance(place, other) < least;
    });
    if (blocker == neighbours_.end()) return place;
    const double stretch = std::sqrt(least / squared_distance(place, *blocker)) * (1 + 1e-9);
    if (!(stretch < 10)) break;
    place = {blocker->x + stretch * (place.x - blocker->x),
             blocker->y + stretch * (place.y - blocker->y)};
  }
  return std::nullopt;
}

}  // namespace skerry
