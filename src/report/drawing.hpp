#pragma once

#include <span>
#include <string>
#include <vector>

#include "report/chart.hpp"
#include "skerry/picture.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// In pixels, with the rose and colour bar.
constexpr double kMapWidth = 720;

/// A picture of each design, with every node placed. None if the problem draws nothing and has no
/// layout.
std::vector<Picture> pictures_of(Problem& problem, std::span<const Result> results);

/// A map that holds all the pictures, with the first one's site and rose and nothing else.
plot::Chart site_map(std::span<const Picture> pictures, double width = kMapWidth);
/// A colour bar beside such a map, under its rose if it has one.
plot::Scale add_map_colours(plot::Chart& map, const Picture& picture, const plot::Axis& values);
/// In pixels: smaller as there are more.
double node_radius(const Picture& picture);

/// Draws pictures of one problem on the same scales, so that they can be compared.
class Drawing {
 public:
  explicit Drawing(std::span<const Picture> pictures, double width = kMapWidth);

  /// The nodes and links. With `tips` each is an element that shows its name and value. Without,
  /// all that look alike are one path, in a sixth of the bytes.
  [[nodiscard]] plot::Markup marks(const Picture& picture, bool tips) const;
  /// The image, with the marks in a group of class "marks".
  [[nodiscard]] plot::Markup svg(const plot::Markup& marks) const;

 private:
  [[nodiscard]] plot::Style style_of(const Picture::Link& link) const;
  [[nodiscard]] std::string colour_of(const Picture::Node& node) const;
  [[nodiscard]] plot::Markup link_marks(const Picture& picture, bool tips) const;
  [[nodiscard]] plot::Markup node_marks(const Picture& picture, bool tips) const;

  plot::Chart map_;
  plot::Scale shades_{{}, 0};
  std::vector<double> link_values_;  ///< Ascending, each once.
  double radius_ = 0;
};

}  // namespace skerry
