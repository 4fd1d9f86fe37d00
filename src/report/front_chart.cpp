#include "report/front_chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "report/islands.hpp"

namespace skerry {
namespace {

using namespace plot;

struct View {
  std::size_t across = 0;
  std::size_t up = 0;
  std::optional<std::size_t> colour{};
};

Axis axis_of(const Summary& summary, std::size_t objective) {
  Axis axis{summary.objective_names[objective], summary.objective_units[objective]};
  for (const Result& member : summary.best) axis.range.include(member.report.objectives[objective]);
  return axis;
}

Markup chart_of(const View& view, const Summary& summary, std::span<const std::size_t> choices,
                std::span<const std::optional<std::size_t>> finders) {
  const bool is_alone = summary.objective_names.size() == 2;
  Chart chart(axis_of(summary, view.across), axis_of(summary, view.up),
              {.height = is_alone ? 460.0 : 300.0, .right = view.colour ? 110.0 : 18.0});
  const Scale shades = view.colour
                           ? chart.colour_bar(axis_of(summary, *view.colour),
                                              chart.top_left().y + 4, chart.bottom_right().y - 4)
                           : Scale({}, 0);
  std::vector<Point> points;
  for (const Result& member : summary.best) {
    points.push_back({member.report.objectives[view.across], member.report.objectives[view.up]});
  }
  if (choices.size() < points.size()) chart.add(chart.specks(points, 1.5, kGrey));

  const IslandColours colours(summary);
  std::set<std::size_t> groups;
  for (const std::size_t member : choices) {
    const std::vector<double>& values = summary.best[member].report.objectives;
    Style style{.stroke = "#fff",
                .fill = finders.empty() ? series_colour(0) : kGrey,
                .width = 0.8,
                .tip = fmt::format("member {}", member + 1),
                .choice = static_cast<int>(member + 1)};
    if (view.colour) {
      style.fill = ramp_colour(shades.share(values[*view.colour]));
    } else if (const auto finder = finders.empty() ? std::nullopt : finders[member]) {
      style.fill = colours.of(*finder);
      groups.insert(colours.group(*finder));
    }
    chart.dot(points[member], 5, style);
  }
  for (const std::size_t group : groups)
    chart.key(colours.group_names()[group], series_colour(group));
  return chart.svg();
}

}  // namespace

std::vector<Markup> front_charts(const Summary& summary, std::span<const std::size_t> choices,
                                 std::span<const std::optional<std::size_t>> finders) {
  const std::size_t objectives = summary.objective_names.size();
  std::vector<View> views;
  for (std::size_t i = 1; i < std::min<std::size_t>(objectives, 6); ++i) views.push_back({i, 0});
  if (objectives == 3) views = {{1, 0, 2}, {2, 0, 1}, {1, 2, 0}};
  std::vector<Markup> charts(views.size());
  std::transform(views.begin(), views.end(), charts.begin(),
                 [&](const View& view) { return chart_of(view, summary, choices, finders); });
  return charts;
}

}  // namespace skerry
