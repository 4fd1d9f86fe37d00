#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "skerry/layout_editor.hpp"

namespace skerry {

/// Draws free places for one point of a layout. Each draw may find none. It holds only a cache.
class Mover {
 public:
  /// What becomes of a place that is too near another point.
  enum class Contact {
    slide,   ///< It slides off each point in its way, and along the border, three times at most.
    corner,  ///< It slides off one point, and then into the corner between that and the next.
  };

  explicit Mover(const Layout& layout, Contact contact = Contact::slide)
      : layout_(layout), contact_(contact) {}

  /// Must come before the others, and again whenever another point has changed. `point` may be the
  /// editor's count, for a new one.
  void focus(std::size_t point);

  /// A normal step of `deviation` metres, slid along the border or a neighbour that is in its way.
  std::optional<Point> near(const LayoutEditor& editor, Point from, double deviation,
                            Random& random);
  /// Anywhere on the site, slid in the same way.
  std::optional<Point> anywhere(const LayoutEditor& editor, Random& random);
  std::optional<Point> on_border(const LayoutEditor& editor, Random& random);

 private:
  std::optional<Point> freed(const LayoutEditor& editor, Point place);
  std::optional<Point> slid(const LayoutEditor& editor, Point place);
  std::optional<Point> cornered(const LayoutEditor& editor, Point place);
  std::optional<Point> blocker_of(const LayoutEditor& editor, Point place);
  [[nodiscard]] double stretch_off(Point blocker, Point place) const;

  const Layout& layout_;
  Contact contact_;
  std::size_t point_ = 0;
  /// All that can be in the way of a place within a spacing of `centre_`, in the layout's order.
  std::vector<Point> neighbours_;
  std::optional<Point> centre_;
};

}  // namespace skerry
