#include <fmt/core.h>

#include <map>

#include "input/geojson.hpp"
#include "input/text.hpp"
#include "skerry/site_keys.hpp"

namespace skerry {
namespace {

/// The column that says which polygon a vertex belongs to, if there is one. `name` and `id` may
/// label the vertices instead.
std::string grouping_column(const Table& table) {
  for (const char* column : {"polygon", "region", "parcel", "part", "zone"}) {
    if (table.has(column)) return column;
  }
  for (const char* column : {"name", "id"}) {
    if (!table.has(column)) continue;
    std::map<std::string, std::size_t> rows;
    for (std::size_t row = 0; row < table.rows(); ++row) ++rows[table.text(row, column)];
    if (3 * rows.size() <= table.rows()) return column;
  }
  return "";
}

Table vertex_table(const InputFile& file) {
  try {
    return {file,
            {"x", "y"},
            {{"x", "easting", "easting_m", "east", "utm_x"},
             {"y", "northing", "northing_m", "north", "utm_y"}}};
  } catch (const InputError&) {
    const std::string start = plain_word(std::string_view(file.text).substr(0, 200));
    if (start.find("lat") == std::string::npos || start.find("lon") == std::string::npos) throw;
    throw InputError({file.name, 1},
                     "these are longitudes and latitudes; project them to metres, for example to "
                     "the site's UTM zone, and call the columns x,y");
  }
}

std::vector<DrawnPolygon> read_vertices(const InputFile& file) {
  const Table table = vertex_table(file);
  const std::string column = grouping_column(table);
  std::vector<DrawnPolygon> polygons;
  std::map<std::string, std::size_t> open;
  std::string label;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    // People write a label beside the first vertex only.
    if (!column.empty() && !table.text(row, column).empty()) label = table.text(row, column);
    const auto [entry, is_new] = open.try_emplace(plain_word(label), polygons.size());
    if (is_new) {
      polygons.push_back({{Ring()},
                          table.origin(row),
                          label.empty() ? "the polygon" : fmt::format("polygon '{}'", label)});
    }
    Ring& ring = polygons[entry->second].rings.front();
    const Point vertex{table.number(row, "x"), table.number(row, "y")};
    if (ring.size() >= 3 && squared_distance(vertex, ring.front()) == 0) {
      open.erase(entry);
    } else {
      ring.push_back(vertex);
    }
  }
  return polygons;
}

}  // namespace

std::vector<DrawnPolygon> read_polygons(const InputFile& file) {
  const std::size_t first = file.text.find_first_not_of(" \t\n");
  const bool is_json = first != std::string::npos && file.text[first] == '{';
  return is_json || lower_case(file.name).ends_with("json") ? read_geojson(file)
                                                            : read_vertices(file);
}

}  // namespace skerry
