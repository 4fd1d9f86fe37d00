#include "layout/farm/lattice_genes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <tuple>
#include <utility>

#include "parts/gene_mutation.hpp"
#include "parts/geometry.hpp"
#include "parts/pattern.hpp"

namespace skerry {
namespace {

enum Gene : std::size_t {
  kAngle,
  kShear,
  kAlong,
  kAcross,
  kPitch,  // Those before this one wrap round.
  kDensity,
  kExtra,
  kBend,
  kPairGap,
  kPairShift,
  kGenes  // A lattice that is fitted to the site has one more, which chooses the edge.
};

/// Of the last three genes: straight and evenly spaced rows. They then stay so.
constexpr double kRegular = 0.5;
constexpr double kPi = std::numbers::pi;

double area_of(const Site& site) {
  constexpr int kLines = 64;
  const Point size = size_of(site);
  int inside = 0;
  for (int row = 0; row < kLines; ++row) {
    for (int column = 0; column < kLines; ++column) {
      const Point point{site.lower().x + size.x * (column + 0.5) / kLines,
                        site.lower().y + size.y * (row + 0.5) / kLines};
      inside += site.contains(point) ? 1 : 0;
    }
  }
  return size.x * size.y * std::max(inside, 1) / (kLines * kLines);
}

double fraction(double value) { return value - std::floor(value); }

/// Where `value` lies between `low` and `high` on a logarithmic scale.
double log_share(double value, double low, double high) {
  return high > low ? std::clamp(std::log(value / low) / std::log(high / low), 0.0, 1.0) : 0;
}

Design thinned(const Design& points, std::size_t wanted) {
  const std::size_t count = points.size() / 2;
  Design kept;
  for (std::size_t k = 0; k < wanted; ++k) {
    const Point point = point_at(points, (2 * k + 1) * count / (2 * wanted));
    kept.insert(kept.end(), {point.x, point.y});
  }
  return kept;
}

}  // namespace

LatticeGenes::LatticeGenes(const Problem& problem, Kinds kinds)
    : problem_(problem),
      layout_(*problem.layout()),
      kinds_(kinds),
      least_(safe_spacing(layout_) * (1 + 1e-12)),
      densest_(least_ * least_ * std::numbers::sqrt3 / 2),
      share_(std::max(densest_, area_of(layout_.site()) / static_cast<double>(layout_.count()))),
      centre_(centre_of(layout_.site())),
      extent_(std::max(least_, diagonal_of(layout_.site()))) {
  // A fixed count may have most of the points on its border drawn in from outside.
  const double border_share = 3 / std::sqrt(static_cast<double>(layout_.count()));
  const bool is_free = layout_.counting() == Counting::free;
  smallest_cell_ = std::max(densest_, 0.95 * share_);
  largest_cell_ = share_ * (is_free ? 6 : 1 + border_share);
  if (kinds.fitted > 0) find_spans();
}

void LatticeGenes::find_spans() {
  const Ground ground = layout_.site().ground();
  for (const Polygon& region : ground.regions) {
    const Ring& outline = region.front();
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Point a = outline[i];
      const Point b = outline[(i + 1) % outline.size()];
      // A short edge would hold too few points to matter.
      if (squared_distance(a, b) < extent_ * extent_ / 16) continue;
      Span span{std::atan2(b.y - a.y, b.x - a.x), HUGE_VAL, -HUGE_VAL};
      for (const Point corner : outline) {
        const double aside =
            cross(polar(1, span.angle), {corner.x - centre_.x, corner.y - centre_.y});
        // The outer rows stay just inside, however they are rounded.
        span.from = std::min(span.from, aside + 1e-8 * extent_);
        span.to = std::max(span.to, aside - 1e-8 * extent_);
      }
      if (span.to - span.from > least_) spans_.push_back(span);
    }
  }
}

void LatticeGenes::Kinds::declare(Options& options) {
  options.number("irregular", irregular, {0, 1},
                 {"The chance that a new lattice has bent rows, and that it has paired rows."});
  options.formerly("fitted", 0.0);
  options.number("fitted", fitted, {0, 1},
                 {"The chance that its rows run along a long edge of the site, with the first and "
                  "last on the border."});
}

LatticeGenes::Genes LatticeGenes::sampled(Random& random) const {
  Genes genes(kGenes);
  for (double& gene : genes) gene = random.uniform();
  // Rows at the least spacing leave the widest lanes between them.
  if (random.chance(0.5)) genes[kPitch] = 0;
  if (layout_.counting() == Counting::free) genes[kDensity] *= genes[kDensity];
  if (!random.chance(kinds_.irregular)) genes[kBend] = kRegular;
  if (!random.chance(kinds_.irregular)) genes[kPairGap] = genes[kPairShift] = kRegular;
  if (!spans_.empty() && random.chance(kinds_.fitted)) {
    genes[kBend] = genes[kPairGap] = genes[kPairShift] = kRegular;
    genes.push_back(random.uniform());
  }
  return genes;
}

bool LatticeGenes::is_fitted(const Genes& genes) { return genes.size() > kGenes; }

LatticeGenes::Genes LatticeGenes::mutated(Genes genes, Random& random) {
  // A turn of the rows moves the far points most, and an offset least.
  std::array<double, kGenes> reach{0.15, 1, 4, 4, 1, 0.7, 4, 1, 1, 1};
  for (std::size_t i = kBend; i < kGenes; ++i) {
    if (genes[i] == kRegular) reach[i] = 0;
  }
  constexpr GeneMutation kMutation{
      .least_scale = 0.04, .chance = 0.35, .surely = kBend, .periodic = kPitch};
  if (!is_fitted(genes)) {
    kMutation(genes, random, reach);
    return genes;
  }
  // The site sets the direction and the rows' places, so only these genes tell.
  Genes free{genes[kShear], genes[kAlong], genes[kPitch], genes[kDensity]};
  constexpr GeneMutation kFittedMutation{
      .least_scale = 0.04, .chance = 0.35, .surely = 3, .periodic = 2};
  kFittedMutation(free, random,
                  std::array{reach[kShear], reach[kAlong], reach[kPitch], reach[kDensity]});
  std::tie(genes[kShear], genes[kAlong], genes[kPitch], genes[kDensity]) =
      std::tuple{free[0], free[1], free[2], free[3]};
  if (random.chance(0.2)) genes[kExtra] = random.uniform();
  return genes;
}

Lattice LatticeGenes::lattice(const Genes& genes) const {
  const double cell = smallest_cell_ * std::pow(largest_cell_ / smallest_cell_, genes[kDensity]);
  const double pitch = least_ * std::pow(cell / densest_, genes[kPitch] / 2);
  const double shear = (genes[kShear] - 0.5) * pitch;
  const double least_gap = std::sqrt(std::max(0.0, least_ * least_ - shear * shear));
  const double gap = std::max(cell / pitch, least_gap);
  if (!is_fitted(genes)) {
    return Lattice::of({kPi * genes[kAngle], pitch, shear, gap}, centre_, genes[kAlong],
                       genes[kAcross]);
  }
  const Span& span =
      spans_[static_cast<std::size_t>(genes.back() * static_cast<double>(spans_.size()))];
  const double width = span.to - span.from;
  const double lanes =
      std::max(1.0, std::min(std::round(width / gap), std::floor(width / least_gap)));
  return Lattice::of({span.angle, pitch, shear, width / lanes},
                     towards(centre_, span.angle + kPi / 2, span.from), genes[kAlong], 0);
}

LatticeGenes::Genes LatticeGenes::encoded(const Lattice& lattice) const {
  Genes genes(kGenes, kRegular);
  genes[kAngle] = fraction(std::atan2(lattice.first.y, lattice.first.x) / kPi);
  const double pitch = std::hypot(lattice.first.x, lattice.first.y);
  const Point unit = polar(1, kPi * genes[kAngle]);
  const double gap = cross(unit, lattice.second);
  const double shear = dot(unit, lattice.second) * (gap < 0 ? -1 : 1);
  const double cell = pitch * std::abs(gap);
  genes[kShear] = fraction(shear / pitch + 0.5);
  genes[kDensity] = log_share(cell, smallest_cell_, largest_cell_);
  genes[kPitch] = log_share(pitch, least_, least_ * std::sqrt(cell / densest_));
  const Lattice near = this->lattice(genes);
  const Point offset{lattice.origin.x - centre_.x, lattice.origin.y - centre_.y};
  genes[kAlong] = fraction(cross(offset, near.second) / cross(near.first, near.second));
  genes[kAcross] = fraction(cross(near.first, offset) / cross(near.first, near.second));
  return genes;
}

/// It covers the site's box and a margin.
Design LatticeGenes::pattern(const Genes& genes) const {
  constexpr std::size_t kMostPoints = 1'000'000;
  const double curvature = 4 * (genes[kBend] - kRegular) / extent_;
  const double margin = std::sqrt(share_) + std::abs(curvature) * extent_ * extent_ / 8;
  const Site& site = layout_.site();
  const Site box({site.lower().x - margin, site.lower().y - margin},
                 {site.upper().x + margin, site.upper().y + margin});
  Lattice rows = lattice(genes);
  Design points;
  if (genes[kPairGap] != kRegular) {
    const double across = 2 * genes[kPairGap];
    const double along = genes[kPairShift] - kRegular;
    const Point origin{rows.origin.x + across * rows.second.x + along * rows.first.x,
                       rows.origin.y + across * rows.second.y + along * rows.first.y};
    rows.second = {2 * rows.second.x, 2 * rows.second.y};
    points = Lattice{origin, rows.first, rows.second}.points_on(box, kMostPoints);
  }
  const Design rest = rows.points_on(box, kMostPoints);
  points.insert(points.end(), rest.begin(), rest.end());

  const Point unit = polar(1, kPi * genes[kAngle]);
  for (std::size_t i = 0; i < points.size() / 2 && curvature != 0; ++i) {
    const Point point = point_at(points, i);
    const double along = (point.x - centre_.x) * unit.x + (point.y - centre_.y) * unit.y;
    const double sag = curvature * along * along / 2;
    set_point(points, i, {point.x - sag * unit.y, point.y + sag * unit.x});
  }
  return points;
}

Design LatticeGenes::points(const Genes& genes) const {
  const bool keeps_spacing = genes[kBend] == kRegular && genes[kPairGap] == kRegular;
  const Layout rules(layout_.count(), layout_.site(), layout_.spacing(), Counting::free);
  const Design all = pattern(genes);
  Design points;
  std::vector<Point> outside;
  for (std::size_t i = 0; i < all.size() / 2; ++i) {
    const Point point = point_at(all, i);
    if (!layout_.site().contains(point)) {
      outside.push_back(point);
    } else if (keeps_spacing || rules.is_free(points, point, all.size())) {
      points.insert(points.end(), {point.x, point.y});
    }
  }
  const bool is_free = layout_.counting() == Counting::free;
  std::size_t wanted = layout_.count();
  if (is_free) {
    // A square of n points has about 4 √n on its border.
    const double inside = static_cast<double>(points.size()) / 2;
    const auto reach = static_cast<std::size_t>(inside + genes[kExtra] * 4 * std::sqrt(inside));
    wanted = problem_.economic_count(std::clamp<std::size_t>(reach, 1, wanted));
  }
  add_overhang(points, std::move(outside), wanted);
  if (is_free) wanted = problem_.economic_count(std::min(wanted, points.size() / 2));
  return points.size() / 2 < wanted ? Design() : thinned(points, wanted);
}

void LatticeGenes::add_overhang(Design& points, std::vector<Point> outside,
                                std::size_t wanted) const {
  if (points.size() / 2 >= wanted) return;
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < outside.size(); ++i) {
    const Point edge = layout_.site().nearest(outside[i]);
    order.emplace_back(squared_distance(std::exchange(outside[i], edge), edge), i);
  }
  std::sort(order.begin(), order.end());
  const Layout rules(wanted, layout_.site(), layout_.spacing(), Counting::free);
  for (const auto& [squared, i] : order) {
    if (points.size() / 2 == wanted) return;
    if (rules.is_free(points, outside[i], wanted)) rules.add_point(points, outside[i]);
  }
}

}  // namespace skerry
