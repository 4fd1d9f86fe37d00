#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "skerry/options.hpp"
#include "skerry/site.hpp"

namespace skerry {

/// One polygon of a file, and where to point the user if it is unfit.
struct DrawnPolygon {
  Polygon rings;
  Origin origin;
  std::string name;  ///< Messages call the polygon this, as in "feature 2".
};

/// Reads polygons from GeoJSON, or from a CSV file of vertices.
std::vector<DrawnPolygon> read_polygons(const InputFile& file);

/// The keys by which a job describes the site of a layout, for use in a problem's settings.
struct SiteKeys {
  using Reader = std::function<std::vector<DrawnPolygon>(const InputFile&)>;

  std::string boundary;
  std::string exclusions;

  /// `usual` says in words what the site is without a boundary.
  void declare(Options& options, const std::string& usual);
  /// Reads and checks the files, so call it once. Without `usual`, the boundary is required.
  [[nodiscard]] Site read(Options& options, const std::optional<Site>& usual,
                          const Reader& reader = read_polygons) const;
};

}  // namespace skerry
