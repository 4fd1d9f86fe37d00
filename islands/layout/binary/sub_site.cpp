#include "layout/binary/sub_site.hpp"

#include <algorithm>
#include <cmath>

#include "parts/geometry.hpp"

namespace skerry {
namespace {

Layout sub_site_of(const Layout& whole, std::size_t points) {
  const Site& site = whole.site();
  const Point middle = middle_of(site);
  const Point size = size_of(site);
  const double area_each = std::max(size.x * size.y / static_cast<double>(whole.count()),
                                    2 * whole.spacing() * whole.spacing());
  const double half = std::sqrt(static_cast<double>(points) * area_each) / 2;
  const auto square = [&](double reach) {
    return rectangle({middle.x - reach, middle.y - reach}, {middle.x + reach, middle.y + reach})[0];
  };
  const Polygon surround{square(half + size.x + size.y), square(half)};

  Design own;
  whole.add_point(own, middle);
  own.erase(own.begin(), own.begin() + 2);
  return {whole.count(), site.without({surround}), whole.spacing(), whole.counting(), own};
}

}  // namespace

SubSite::SubSite(const Problem& whole, std::size_t points)
    : ProblemView(whole.variables(), whole.objectives()),
      whole_(whole),
      layout_(sub_site_of(*whole.layout(), points)) {}

}  // namespace skerry
