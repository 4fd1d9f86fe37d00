#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/problem.hpp"
#include "skerry/site.hpp"

namespace skerry {

/// A design as `Problem::draw` describes it, for `skerry report` and `export --format svg`. It says
/// what there is, and skerry chooses scales and colours. Every part is optional.
struct Picture {
  static constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

  struct Quantity {
    std::string name{};
    std::string unit{};
  };

  struct Node {
    Point place{kUnknown, kUnknown};  ///< An unknown place is found from the links.
    std::string name{};
    double value = kUnknown;  ///< This sets the node's colour.
    bool is_source = false;   ///< A source is drawn as a square.
  };

  struct Link {
    std::size_t from = 0;  ///< `from` and `to` are indices into `nodes`.
    std::size_t to = 0;
    std::string name{};
    double value = kUnknown;  ///< This is one of a few sizes, and sets width and colour.
    std::vector<Point> bends{};
  };

  struct Petal {
    double bearing = 0;  ///< It comes from this many degrees clockwise from north.
    double weight = 0;   ///< Weights may be on any scale.
  };

  Ground ground;
  std::string length_unit;  ///< Places are in this unit. Without one there are no axes.

  std::vector<Node> nodes;
  Quantity node_value;
  std::string sources;  ///< The legend calls the sources this.

  std::vector<Link> links;
  Quantity link_value;
  std::string plain_links;  ///< The legend calls the links that have no value this.

  std::vector<Petal> rose;
  std::string rose_name;

  std::string caption;
};

/// Draws a layout's site, its points as "`noun` 1", "`noun` 2" ..., and the shortest cable tree.
/// The points' values are the report's list `metric`, or else the `MoveModel`'s shares: a live
/// run's reports have no metrics, and the exact model may be too slow to ask.
void draw_layout(Problem& problem, std::span<const double> design, const Report& report,
                 std::string_view noun, std::string_view metric, Picture& picture);

}  // namespace skerry
