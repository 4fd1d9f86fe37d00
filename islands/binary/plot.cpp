#include "binary/plot.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "parts/site_box.hpp"

namespace skerry {
namespace {

Layout plot_of(const Layout& whole, std::size_t points) {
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

Plot::Plot(const Problem& whole, std::size_t points)
    : Problem(whole.variables(), whole.objectives()),
      whole_(whole),
      layout_(plot_of(*whole.layout(), points)) {}

double Plot::evaluate(std::span<const double> /*design*/, std::span<double> /*objectives*/) {
  throw std::logic_error("a plot is evaluated through its whole problem");
}

}  // namespace skerry
