#include "skerry/site_keys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/outline.hpp"
#include "input/text.hpp"
#include "skerry/reading.hpp"

namespace skerry {
namespace {

constexpr std::size_t kMostVertices = 20'000;
constexpr std::size_t kMostCrossings = 100'000;
constexpr double kFarthest = 1e8;  // m

bool cross(const Edge& a, const Edge& b) {
  return turn(a.from, a.to, b.from) * turn(a.from, a.to, b.to) < 0 &&
         turn(b.from, b.to, a.from) * turn(b.from, b.to, a.to) < 0;
}

void check_ring(const Ring& ring, const DrawnPolygon& polygon) {
  const auto fail = [&](const std::string& cause) {
    throw InputError(polygon.origin, polygon.name + " " + cause);
  };
  bool has_area = false;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    if (!(std::abs(ring[i].x) < kFarthest && std::abs(ring[i].y) < kFarthest)) {
      fail(fmt::format("has the vertex ({}, {}), which is not on Earth; give metres", ring[i].x,
                       ring[i].y));
    }
    const Edge edge{ring[i], ring[(i + 1) % ring.size()]};
    has_area = has_area || turn(ring[0], edge.from, edge.to) != 0;
    for (std::size_t j = 0; j + 1 < i; ++j) {
      if (!cross(edge, {ring[j], ring[j + 1]})) continue;
      fail(
          fmt::format("crosses itself after the vertices ({}, {}) and ({}, {}); list the vertices "
                      "in order round the outline, and in a CSV file of several polygons name "
                      "them in a column 'polygon'",
                      ring[j].x, ring[j].y, ring[i].x, ring[i].y));
    }
  }
  if (!has_area)
    fail("has no area; it needs three vertices that are not in one line, under one name");
}

/// Every crossing cuts the site's border, and each piece is then tested against every polygon.
void require_few_crossings(const std::vector<Polygon>& polygons, const InputFile& file) {
  std::vector<Edge> edges;
  for (const Polygon& polygon : polygons) {
    for (const Ring& ring : polygon) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        Edge& edge = edges.emplace_back(Edge{ring[i], ring[(i + 1) % ring.size()]});
        if (edge.from.x > edge.to.x) std::swap(edge.from, edge.to);
      }
    }
  }
  std::sort(edges.begin(), edges.end(),
            [](const Edge& a, const Edge& b) { return a.from.x < b.from.x; });
  std::size_t crossings = 0;
  for (auto edge = edges.begin(); edge != edges.end(); ++edge) {
    for (auto other = edge + 1; other != edges.end() && other->from.x <= edge->to.x; ++other) {
      if (!cross(*edge, *other) || ++crossings <= kMostCrossings) continue;
      reject_excess({file.name}, kMostCrossings, "crossings of edges",
                    "merge the polygons that overlap");
    }
  }
}

std::vector<Polygon> checked(const std::vector<DrawnPolygon>& drawn, const InputFile& file) {
  if (drawn.empty()) throw InputError({file.name}, "there is no polygon in it");
  std::vector<Polygon> polygons;
  Ring all;
  for (const DrawnPolygon& polygon : drawn) {
    for (const Ring& ring : polygon.rings) {
      all.insert(all.end(), ring.begin(), ring.end());
      if (all.size() > kMostVertices) {
        reject_excess(polygon.origin, kMostVertices, "vertices", "simplify the outlines");
      }
      check_ring(ring, polygon);
    }
    polygons.push_back(polygon.rings);
  }
  const auto [west, east] =
      std::minmax_element(all.begin(), all.end(), [](Point a, Point b) { return a.x < b.x; });
  const auto [south, north] =
      std::minmax_element(all.begin(), all.end(), [](Point a, Point b) { return a.y < b.y; });
  if (std::max({-west->x, -south->y, east->x, north->y}) <= 360 &&
      squared_distance({west->x, south->y}, {east->x, north->y}) < 10 * 10) {
    throw InputError(drawn.front().origin,
                     fmt::format("coordinates such as ({}, {}) look like degrees; project them to "
                                 "metres, for example to the site's UTM zone",
                                 all.front().x, all.front().y));
  }
  require_few_crossings(polygons, file);
  return polygons;
}

/// A region within a region adds no ground, so it must be a zone that was meant to be kept clear.
void reject_nested(const std::vector<DrawnPolygon>& regions) {
  for (const DrawnPolygon& outer : regions) {
    const Outline outline(outer.rings);
    const auto is_inside = [&](Point vertex) {
      return outline.side_of(vertex) == Outline::Side::inside;
    };
    for (const DrawnPolygon& inner : regions) {
      const Ring& ring = inner.rings.front();
      if (!std::all_of(ring.begin(), ring.end(), is_inside)) continue;
      throw InputError(inner.origin,
                       fmt::format("{} lies inside another; if it is to be kept clear, move it to "
                                   "a file of its own and name that as 'exclusions'",
                                   inner.name));
    }
  }
}

/// From "circle:RADIUS" or "circle:RADIUS,X,Y".
Site circle_of(const Options& options, std::string_view text) {
  const std::vector<double> numbers = listed_numbers(text.substr(text.find(':') + 1));
  const auto is_fit = [](double metres) { return std::abs(metres) < kFarthest; };
  if ((numbers.size() != 1 && numbers.size() != 3) || !(numbers[0] >= 1) ||
      !std::all_of(numbers.begin(), numbers.end(), is_fit)) {
    options.fail("boundary", fmt::format("\"{}\" is not a circle; write circle:RADIUS, or "
                                         "circle:RADIUS,X,Y, in metres",
                                         text));
  }
  return Site::circle(numbers.size() == 3 ? Point{numbers[1], numbers[2]} : Point(), numbers[0]);
}

bool reaches_into(const Site& site, const Polygon& zone) {
  const Outline box(zone);
  return box.lower().x < site.upper().x && box.upper().x > site.lower().x &&
         box.lower().y < site.upper().y && box.upper().y > site.lower().y;
}

}  // namespace

void SiteKeys::declare(Options& options, const std::string& usual) {
  options.text("boundary", boundary,
               {"The site, in projected metres: a CSV file of vertices (x,y, and polygon if there "
                "are several), a GeoJSON file, or circle:RADIUS or circle:RADIUS,X,Y.",
                usual});
  options.text(
      "exclusions", exclusions,
      {"Zones to keep clear, in a file like the boundary's. Their edges are allowed.", "none"});
}

Site SiteKeys::read(Options& options, const std::optional<Site>& usual,
                    const Reader& reader) const {
  std::optional<Site> site = usual;
  if (plain_word(boundary).starts_with("circle:")) {
    site = circle_of(options, boundary);
  } else if (!boundary.empty() || !usual) {
    const InputFile file = options.file("boundary");
    const std::vector<DrawnPolygon> regions = reader(file);
    site = Site(checked(regions, file));
    reject_nested(regions);
  }
  if (exclusions.empty()) return *site;

  const InputFile file = options.file("exclusions");
  const std::vector<Polygon> zones = checked(reader(file), file);
  if (std::none_of(zones.begin(), zones.end(),
                   [&](const Polygon& zone) { return reaches_into(*site, zone); })) {
    options.fail("exclusions",
                 fmt::format("no exclusion zone touches the site, which spans ({:.0f}, {:.0f}) to "
                             "({:.0f}, {:.0f}); give both in the same coordinates",
                             site->lower().x, site->lower().y, site->upper().x, site->upper().y));
  }
  site = site->without(zones);
  if (site->is_empty()) options.fail("exclusions", "the exclusion zones cover the whole site");
  return *site;
}

}  // namespace skerry
