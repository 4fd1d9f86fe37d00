#include "report/drawing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>
#include <utility>

#include "report/graph_layout.hpp"

namespace skerry {
namespace {

using namespace plot;

constexpr const char* kZoneColour = "#e3b9b4";
constexpr const char* kRoseColour = "#1769aa";
// In pixels.
constexpr double kPanelWidth = 128;
constexpr double kRoseRadius = 46;
constexpr double kRoseHeight = 150;

std::string tip_of(const std::string& name, double value, const std::string& unit) {
  const std::string text = shortened(name, 80);
  return std::isnan(value) ? text : fmt::format("{}: {:.5g} {}", text, value, unit);
}

void add_rose(Chart& map, const Picture& picture) {
  const Point centre{map.bottom_right().x + kPanelWidth / 2 + 2, map.top_left().y + 62};
  double total = 0;
  double largest = 0;
  double width = 30;  // Degrees.
  for (const Picture::Petal& petal : picture.rose) {
    total += petal.weight;
    largest = std::max(largest, petal.weight);
    for (const Picture::Petal& other : picture.rose) {
      const double apart = std::abs(std::remainder(petal.bearing - other.bearing, 360));
      if (apart > 0.5) width = std::min(width, apart);
    }
  }
  if (!(largest > 0)) return;
  for (const double radius : {kRoseRadius / 2, kRoseRadius}) {
    map.annotate(disc(centre, radius, {.stroke = kGrey, .width = 0.7}));
  }
  for (const Picture::Petal& petal : picture.rose) {
    const double length = kRoseRadius * petal.weight / largest;
    if (length < 0.2) continue;
    const auto corner = [&](double side) {
      const double angle = (petal.bearing + 0.45 * side * width) * std::numbers::pi / 180;
      return fmt::format("{:.1f} {:.1f}", centre.x + length * std::sin(angle),
                         centre.y - length * std::cos(angle));
    };
    map.annotate(
        mark("path",
             fmt::format(R"(d="M{0:.1f} {1:.1f}L{2}A{3:.1f} {3:.1f} 0 0 1 {4}Z")", centre.x,
                         centre.y, corner(-1), length, corner(1)),
             {.fill = kRoseColour,
              .tip = fmt::format("from {:.4g}°: {:.1f} %", std::fmod(petal.bearing + 720, 360),
                                 100 * petal.weight / total)}));
  }
  map.annotate(label({centre.x, centre.y - kRoseRadius - 4}, "N", "middle") +
               label({centre.x, centre.y + kRoseRadius + 15}, picture.rose_name, "middle") +
               label({centre.x, centre.y + kRoseRadius + 29},
                     fmt::format("rim: {:.3g} %", 100 * largest / total), "middle"));
}

}  // namespace

std::vector<Picture> pictures_of(Problem& problem, std::span<const Result> results) {
  std::vector<Picture> pictures;
  for (const Result& result : results) {
    Picture picture;
    problem.draw(result.design, result.report, picture);
    if (picture.nodes.empty() && problem.layout() != nullptr) {
      draw_layout(problem, result.design, result.report, "point", "", picture);
      picture.node_value = {"yield"};
    }
    if (picture.nodes.empty() && pictures.empty()) return {};
    pictures.push_back(std::move(picture));
  }
  place_nodes(pictures);
  return pictures;
}

Chart site_map(std::span<const Picture> pictures, double width) {
  const Picture& first = pictures.front();
  Axis x{"x", first.length_unit};
  Axis y{"y", first.length_unit};
  const auto include = [&](Point point) {
    x.range.include(point.x);
    y.range.include(point.y);
  };
  for (const Polygon& region : first.ground.regions) {
    for (const Ring& ring : region) std::for_each(ring.begin(), ring.end(), include);
  }
  for (const Picture& picture : pictures) {
    for (const Picture::Node& node : picture.nodes) include(node.place);
    for (const Picture::Link& link : picture.links) {
      std::for_each(link.bends.begin(), link.bends.end(), include);
    }
  }
  // A row of nodes has no extent across it.
  const double extent = std::max(x.range.size(), y.range.size());
  for (plot::Range* range : {&x.range, &y.range}) {
    if (range->size() < extent / 100)
      *range = {range->lower - extent / 100, range->upper + extent / 100};
  }

  Chart map(x, y,
            {width, std::max(width - 120, 520.0), kPanelWidth, true, !first.length_unit.empty()});
  for (const Polygon& region : first.ground.regions) {
    map.polygon(region, {.stroke = "#5b9bc8", .fill = "#cfe3f0", .width = 1, .opacity = 0.45});
  }
  for (const Polygon& zone : first.ground.exclusions) {
    map.polygon(zone, {.stroke = "#a8564d", .fill = kZoneColour, .width = 0.8});
  }
  if (!first.ground.exclusions.empty()) map.key("obstacle", kZoneColour);
  add_rose(map, first);
  return map;
}

Scale add_map_colours(Chart& map, const Picture& picture, const Axis& values) {
  const double top = map.top_left().y + (picture.rose.empty() ? 8 : kRoseHeight + 8);
  return map.colour_bar(values, top, std::min(top + 260, map.bottom_right().y));
}

double node_radius(const Picture& picture) {
  return std::clamp(80 / std::sqrt(static_cast<double>(picture.nodes.size()) + 1), 1.4, 8.0);
}

Drawing::Drawing(std::span<const Picture> pictures, double width)
    : map_(site_map(pictures, width)), radius_(HUGE_VAL) {
  plot::Range node_values;
  std::set<double> sizes;
  bool has_plain_links = false;
  bool has_sources = false;
  for (const Picture& picture : pictures) {
    radius_ = std::min(radius_, node_radius(picture) * width / kMapWidth);
    for (const Picture::Node& node : picture.nodes) {
      node_values.include(node.value);
      has_sources = has_sources || node.is_source;
    }
    for (const Picture::Link& link : picture.links) {
      has_plain_links = has_plain_links || std::isnan(link.value);
      if (!std::isnan(link.value)) sizes.insert(link.value);
    }
  }
  link_values_.assign(sizes.begin(), sizes.end());

  const Picture& first = pictures.front();
  if (!node_values.is_empty()) {
    shades_ =
        add_map_colours(map_, first, {first.node_value.name, first.node_value.unit, node_values});
  }
  constexpr std::size_t kMostKeys = 24;
  for (std::size_t i = 0; i < link_values_.size(); i += link_values_.size() / kMostKeys + 1) {
    const Style style = style_of({.value = link_values_[i]});
    map_.key(fmt::format("{:g} {}", link_values_[i], first.link_value.unit), style.stroke,
             style.width);
  }
  if (has_plain_links) map_.key(first.plain_links, style_of({}).stroke, style_of({}).width);
  if (has_sources) map_.key(first.sources, kInk);
}

Style Drawing::style_of(const Picture::Link& link) const {
  if (std::isnan(link.value)) return {.stroke = "#7b8794", .width = 1.3};
  // By rank, since catalogues grow by ratios and their small sizes would look alike.
  const auto rank =
      std::lower_bound(link_values_.begin(), link_values_.end(), link.value) - link_values_.begin();
  const double share = link_values_.size() == 1 ? 0.5
                                                : static_cast<double>(rank) /
                                                      static_cast<double>(link_values_.size() - 1);
  return {.stroke = blend({0xf2b66d, 0xe0622b, 0xa31c2c, 0x45101f}, share),
          .width = 1.2 + share * (1.5 + 0.7 * radius_)};
}

std::string Drawing::colour_of(const Picture::Node& node) const {
  constexpr double kShades = 63;
  return ramp_colour(std::round(kShades * shades_.share(node.value)) / kShades);
}

Markup Drawing::link_marks(const Picture& picture, bool tips) const {
  // By value, so that wider links lie on top, and plain ones at the bottom.
  std::map<double, std::pair<Style, Markup>> groups;
  for (const Picture::Link& link : picture.links) {
    std::vector<Point> course{picture.nodes.at(link.from).place};
    course.insert(course.end(), link.bends.begin(), link.bends.end());
    course.push_back(picture.nodes.at(link.to).place);
    auto& [style, members] = groups[std::isnan(link.value) ? -HUGE_VAL : link.value];
    if (members.source.empty()) style = style_of(link);
    if (!tips) {
      members.source += map_.path(course);
      continue;
    }
    style.tip = tip_of(link.name, link.value, picture.link_value.unit);
    members += mark("path", "d=\"" + map_.path(course) + '"', style);
  }
  Markup marks;
  for (const auto& [value, group] : groups) {
    const auto& [style, members] = group;
    marks += tips ? members : mark("path", "d=\"" + members.source + '"', style);
  }
  return marks;
}

Markup Drawing::node_marks(const Picture& picture, bool tips) const {
  // Pipes need room to be seen between their junctions.
  const double radius = link_values_.empty() ? radius_ : std::max(0.68 * radius_, 1.4);
  Markup marks;
  Markup sources;
  std::map<std::string, std::vector<Point>> by_colour;
  for (const Picture::Node& node : picture.nodes) {
    const std::string tip = tip_of(node.name, node.value, picture.node_value.unit);
    const Point at = map_.pixel(node.place);
    if (node.is_source) {
      sources += patch({at.x - 6, at.y - 6}, {12, 12},
                       {.stroke = "#fff", .fill = kInk, .width = 1, .tip = tip});
    } else if (tips) {
      marks += disc(at, radius,
                    {.stroke = kInk, .fill = colour_of(node), .width = radius / 10, .tip = tip});
    } else {
      by_colour[colour_of(node)].push_back(node.place);
    }
  }
  for (const auto& [colour, places] : by_colour) marks += map_.specks(places, radius, colour);
  return marks + sources;
}

Markup Drawing::marks(const Picture& picture, bool tips) const {
  return link_marks(picture, tips) + node_marks(picture, tips);
}

Markup Drawing::svg(const Markup& marks) const {
  Chart map = map_;
  map.add({R"(<g class="marks" stroke-linecap="round">)" + marks.source + "</g>"});
  return map.svg();
}

}  // namespace skerry
