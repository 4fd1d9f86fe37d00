#include "wind/input/layout_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skerry/reading.hpp"
#include "wind/input/iea_files.hpp"
#include "wind/input/numbers.hpp"

namespace skerry::wind {
namespace {

double height_choice(const Plant& plant, const Table& table, std::size_t row) {
  std::vector<double> heights;
  for (const HubHeight& height : plant.heights) heights.push_back(height.metres);
  const auto found = std::find(heights.begin(), heights.end(), table.number(row, "height"));
  if (found != heights.end()) return static_cast<double>(found - heights.begin());
  throw InputError(table.origin(row), fmt::format("the height must be one of hub_heights: {}",
                                                  fmt::join(heights, ", ")));
}

}  // namespace

Design read_layout(const Farm& farm, const InputFile& file, bool count_is_given) {
  const Layout& layout = farm.layout;
  Design design;
  Origin last{file.name};
  if (is_iea_file(file)) {
    for (const Point place : read_iea_case(file).places) layout.add_point(design, place);
  } else {
    std::vector<std::vector<std::string>> heights;
    if (layout.own_variables() > 0) heights = {in_units({"height", "hub_height"}, {"m"})};
    const Table table(file, {"x", "y"}, heights);
    for (std::size_t row = 0; row < std::min(table.rows(), kMostTurbines + 1); ++row) {
      layout.add_point(
          design, {number_in(table, row, "x", kOnEarth), number_in(table, row, "y", kOnEarth)});
      if (layout.own_variables() > 0) design.back() = height_choice(farm.plant, table, row);
    }
    last = table.origin(std::min(table.rows() - 1, layout.count()));
  }
  const std::size_t count = layout.count_of(design);
  if (count > kMostTurbines) {
    throw InputError(last, fmt::format("a layout has {} turbines at most", kMostTurbines));
  }
  if (count_is_given && count != layout.count()) {
    throw InputError(last,
                     fmt::format("the job has turbines = {0} but this file lists {1}; give "
                                 "one row for each turbine, or use --set problem.turbines={1}",
                                 layout.count(), count));
  }
  return design;
}

std::string write_layout(const Farm& farm, std::span<const double> design) {
  const bool has_heights = farm.layout.own_variables() > 0;
  std::string text = has_heights ? "x,y,height\n" : "x,y\n";
  for (std::size_t i = 0; i < farm.layout.count_of(design); ++i) {
    const Hub hub = farm.hub(design, i);
    text += fmt::format("{},{}", hub.place.x, hub.place.y);
    if (has_heights) text += fmt::format(",{}", farm.plant.heights[hub.height].metres);
    text += '\n';
  }
  return text;
}

}  // namespace skerry::wind
