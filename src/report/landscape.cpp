#include "report/landscape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "report/drawing.hpp"
#include "skerry/layout_editor.hpp"

namespace skerry {
namespace {

using namespace plot;

constexpr const char* kMovedColour = "#d1342f";

/// Columns and rows of cells that are as near square as may be.
std::pair<std::size_t, std::size_t> grid_of(const Site& site, std::size_t cells) {
  const Point size{site.upper().x - site.lower().x, site.upper().y - site.lower().y};
  const auto along = [&](double metres) {
    const double share = metres / std::max({size.x, size.y, 1e-9});
    return static_cast<std::size_t>(std::max(1.0, std::round(share * static_cast<double>(cells))));
  };
  return {along(size.x), along(size.y)};
}

}  // namespace

Landscape::Landscape(Problem& problem, Design design, std::size_t point, std::size_t cells)
    : problem_(problem), design_(std::move(design)), point_(point) {
  const Site& site = problem.layout()->site();
  std::tie(columns_, rows_) = grid_of(site, cells);
  step_ = {(site.upper().x - site.lower().x) / static_cast<double>(columns_),
           (site.upper().y - site.lower().y) / static_cast<double>(rows_)};
  const std::vector<Objective>& objectives = problem.objectives();
  const auto append_values = [&](const Solution& solution, std::vector<double>& values) {
    for (std::size_t i = 0; i < objectives.size(); ++i) {
      values.push_back(solution.failed() ? NAN : objectives[i].sign() * solution.costs[i]);
    }
  };

  Evaluator evaluator(problem);
  evaluator.set_room(this->cells() + 1);
  LayoutEditor editor(problem);
  editor.start(design_, evaluator);
  append_values(editor.current(), present_);
  is_feasible_ = editor.current().feasible();
  const Solution unscored;
  for (std::size_t cell = 0; cell < this->cells(); ++cell) {
    const Solution& moved = editor.is_free(middle(cell), point)
                                ? editor.try_move(point, middle(cell), evaluator)
                                : unscored;
    append_values(moved, scores_);
    scores_.push_back(moved.failed() ? NAN : moved.violation);
  }
}

double Landscape::seconds(const Problem& problem, std::size_t cells) {
  const auto [columns, rows] = grid_of(problem.layout()->site(), cells);
  return static_cast<double>(columns * rows) * problem.prices().least();
}

Point Landscape::middle(std::size_t cell) const {
  const Point corner = problem_.layout()->site().lower();
  const std::size_t row = cell / columns_;
  return {corner.x + (static_cast<double>(cell % columns_) + 0.5) * step_.x,
          corner.y + (static_cast<double>(row) + 0.5) * step_.y};
}

std::size_t Landscape::best_cell(std::size_t objective) const {
  const double sign = problem_.objectives()[objective].sign();
  std::size_t best = cells();
  double least = HUGE_VAL;
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    if (!(sign * score(cell, objective) < least)) continue;
    least = sign * score(cell, objective);
    best = cell;
  }
  return best;
}

std::string Landscape::csv() const {
  std::string text = "x,y";
  for (const Objective& objective : problem_.objectives()) text += "," + csv_cell(objective.name);
  text += ",violation\n";
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    text += fmt::format("{},{}", middle(cell).x, middle(cell).y);
    for (std::size_t i = 0; i <= present_.size(); ++i) {
      text += std::isnan(score(cell, i)) ? "," : fmt::format(",{}", score(cell, i));
    }
    text += '\n';
  }
  return text;
}

Markup Landscape::svg(std::size_t objective) const {
  constexpr double kShades = 95;
  const std::vector<Result> base{{design_, {}}};
  const std::vector<Picture> pictures = pictures_of(problem_, base);
  const Picture& picture = pictures.front();
  Chart map = site_map(pictures);
  Axis values{problem_.objectives()[objective].name, problem_.objectives()[objective].unit};
  for (std::size_t cell = 0; cell < cells(); ++cell) values.range.include(score(cell, objective));
  const Scale shades = add_map_colours(map, picture, values);

  std::map<std::string, std::string> by_colour;
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    if (std::isnan(score(cell, objective))) continue;
    const Point from = map.pixel({middle(cell).x - step_.x / 2, middle(cell).y - step_.y / 2});
    const Point to = map.pixel({middle(cell).x + step_.x / 2, middle(cell).y + step_.y / 2});
    const double share = std::round(kShades * shades.share(score(cell, objective))) / kShades;
    by_colour[ramp_colour(share)] +=
        fmt::format("M{0:.1f} {1:.1f}H{2:.1f}V{3:.1f}H{0:.1f}Z", from.x, from.y, to.x, to.y);
  }
  // The stroke covers the seams that smoothing leaves between cells.
  for (const auto& [colour, outlines] : by_colour) {
    map.add(
        mark("path", "d=\"" + outlines + '"', {.stroke = colour, .fill = colour, .width = 1.1}));
  }

  const Layout& layout = *problem_.layout();
  const double radius = 0.6 * node_radius(picture);
  for (std::size_t i = 0; i < layout.count_of(design_); ++i) {
    if (i != point_) map.dot(point_at(design_, i), radius, {.fill = kInk});
  }
  map.dot(point_at(design_, point_), 5.5, {.stroke = "#fff", .fill = kMovedColour});
  map.key("fixed", kInk);
  map.key(fmt::format("{}, as it stands",
                      point_ < picture.nodes.size() ? picture.nodes[point_].name : "point"),
          kMovedColour);
  if (const std::size_t best = best_cell(objective); best < cells()) {
    map.dot(middle(best), 9, {.stroke = "#e06fb4", .width = 2.2});
    map.key("best cell", "#e06fb4");
  }
  return map.svg();
}

}  // namespace skerry
