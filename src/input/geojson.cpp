#include "input/geojson.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "input/nesting.hpp"
#include "input/text.hpp"
#include "skerry/reading.hpp"

namespace skerry {
namespace {

using Json = nlohmann::json;

/// The member of that name in any letter case, or null.
const Json& member(const Json& object, std::string_view name) {
  static const Json nothing;
  if (!object.is_object()) return nothing;
  for (auto item = object.begin(); item != object.end(); ++item) {
    if (lower_case(item.key()) == name) return item.value();
  }
  return nothing;
}

std::string word(const Json& json) {
  return json.is_string() ? plain_word(json.get<std::string>()) : "";
}

class Reader {
 public:
  explicit Reader(const InputFile& file) : origin_{file.name} {}

  void add(const Json& object) {
    const std::string type = word(member(object, "type"));
    const Json& coordinates = member(object, "coordinates");
    if (type == "featurecollection") {
      std::size_t number = 0;
      for (const Json& feature : list(member(object, "features"))) {
        name_ = fmt::format("feature {}", ++number);
        add(feature);
      }
    } else if (type == "geometrycollection") {
      for (const Json& geometry : list(member(object, "geometries"))) add(geometry);
    } else if (type == "feature") {
      if (!member(object, "geometry").is_null()) add(member(object, "geometry"));
    } else if (type == "multipolygon") {
      for (const Json& polygon : list(coordinates)) add_polygon(polygon);
    } else if (type == "polygon") {
      add_polygon(coordinates);
    } else if (type == "linestring" && list(coordinates).size() > 3 &&
               coordinates.front() == coordinates.back()) {
      add_polygon(Json::array({coordinates}));
    } else {
      fail(fmt::format("is {}, not a polygon; remove it, or draw an area around it",
                       type.empty() ? "of no type" : "a " + type));
    }
  }

  std::vector<DrawnPolygon> polygons;

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(origin_, name_ + " " + cause);
  }

  [[nodiscard]] const Json& list(const Json& json) const {
    if (!json.is_array()) fail("lacks a list that GeoJSON asks for; export it again");
    return json;
  }

  void add_polygon(const Json& rings) {
    Polygon polygon;
    for (const Json& vertices : list(rings)) {
      Ring& ring = polygon.emplace_back();
      for (const Json& vertex : list(vertices)) {
        if (!vertex.is_array() || vertex.size() < 2 || !vertex[0].is_number() ||
            !vertex[1].is_number()) {
          fail("has a vertex that is not a pair of numbers; a polygon is [[[x, y], [x, y] ...]]");
        }
        ring.push_back({vertex[0].get<double>(), vertex[1].get<double>()});
      }
    }
    if (!polygon.empty()) polygons.push_back({std::move(polygon), origin_, name_});
  }

  Origin origin_;
  std::string name_ = "the geometry";
};

Json parsed(const InputFile& file) {
  require_size(file, 16, "GeoJSON");
  require_shallow(file, Syntax::json);
  try {
    return Json::parse(file.text, nullptr, true, true);
  } catch (const Json::parse_error& error) {
    const Origin origin = origin_at(file, error.byte);
    const std::string_view cause = error.what();
    throw InputError(origin,
                     fmt::format("this is not valid JSON{}{}", cause.substr(cause.find(": "), 160),
                                 typing_advice(line_of(file, origin.line))));
  } catch (const Json::out_of_range&) {
    throw InputError({file.name}, "a number in it is too large");
  }
}

}  // namespace

std::vector<DrawnPolygon> read_geojson(const InputFile& file) {
  const Json root = parsed(file);
  if (word(member(member(member(root, "crs"), "properties"), "name")).ends_with(":3857")) {
    throw InputError({file.name},
                     "it is in Web Mercator (EPSG:3857), whose metres are stretched; project it "
                     "to the site's UTM zone");
  }
  Reader reader(file);
  reader.add(root);
  return std::move(reader.polygons);
}

}  // namespace skerry
