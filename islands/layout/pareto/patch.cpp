#include "layout/pareto/patch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "parts/gene_mutation.hpp"
#include "parts/geometry.hpp"
#include "parts/lattice.hpp"

namespace skerry {
namespace {

enum Gene : std::size_t {
  kAngle,
  kPitch,
  kGap,
  kShift,
  kAlong,
  kAcross,
  kCentreX,
  kCentreY,
  kAspect,
  kTilt,
  kRoundness,
  kCount,
  kGenes
};

Point window_centre(const PatchGenes& genes, const Site& site) {
  return {std::lerp(site.lower().x, site.upper().x, genes[kCentreX]),
          std::lerp(site.lower().y, site.upper().y, genes[kCentreY])};
}

/// It keeps the spacing. `slack` scales whatever room it has beyond that.
Lattice lattice_of(const PatchGenes& genes, const Layout& layout, std::size_t count, double slack) {
  const Site& site = layout.site();
  const Point size = size_of(site);
  const double even_pitch = std::max(std::sqrt(size.x * size.y / static_cast<double>(count)),
                                     std::max(size.x, size.y) / static_cast<double>(count));
  // The second bound limits how many points a roomy site has to list.
  const double least = std::max(layout.spacing() * (1 + 1e-9), 0.1 * even_pitch);
  const double pitch = least + slack * 2 * even_pitch * genes[kPitch] * genes[kPitch];
  const double shift = pitch * (genes[kShift] - 0.5);
  const double gap = std::sqrt(std::max(least * least - shift * shift, least * least / 4)) +
                     slack * 4 * even_pitch * genes[kGap] * genes[kGap];
  return Lattice::of({std::numbers::pi * genes[kAngle], pitch, shift, gap},
                     window_centre(genes, site), genes[kAlong], genes[kAcross]);
}

/// The places' numbers, from the middle of the window outwards.
std::vector<std::pair<double, std::size_t>> by_remoteness(const PatchGenes& genes, const Site& site,
                                                          const Design& places) {
  // The window mostly lies along the rows.
  const double angle = std::numbers::pi * (genes[kAngle] + 4 * std::pow(genes[kTilt] - 0.5, 3));
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  const double aspect = std::exp(5 * genes[kAspect] - 2);
  const Point centre = window_centre(genes, site);
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < places.size() / 2; ++i) {
    const Point offset{places[2 * i] - centre.x, places[2 * i + 1] - centre.y};
    const double along = std::abs(offset.x * cosine + offset.y * sine);
    const double across = std::abs(offset.y * cosine - offset.x * sine) * aspect;
    order.emplace_back(std::lerp(std::max(along, across),
                                 std::sqrt(along * along + across * across), genes[kRoundness]),
                       i);
  }
  std::sort(order.begin(), order.end());
  return order;
}

}  // namespace

PatchGenes random_patch(Random& random) {
  PatchGenes genes(kGenes);
  // Some land on a bound, where points touch and rows interlock.
  for (double& gene : genes) gene = std::clamp(random.uniform(-0.1, 1.1), 0.0, 1.0);
  genes[kAngle] = random.uniform();
  for (const Gene gene : {kCentreX, kCentreY}) genes[gene] = random.uniform(0.25, 0.75);
  return genes;
}

void mutate_patch(PatchGenes& genes, Random& random) {
  constexpr GeneMutation kMutation{
      .least_scale = 0.05, .chance = 0.25, .surely = kCount, .periodic = kPitch};
  kMutation(genes, random);
}

void lay_patch(const PatchGenes& genes, const Problem& problem, Design& design, Random& random) {
  const Layout& layout = *problem.layout();
  const bool is_free = layout.counting() == Counting::free;
  std::size_t count = layout.count();
  if (is_free) count = 1 + static_cast<std::size_t>(genes[kCount] * static_cast<double>(count - 1));

  Design places;
  constexpr int kShrinkings = 12;
  for (int left = kShrinkings; left >= 0 && places.size() < 2 * count; --left) {
    const double slack = std::pow(static_cast<double>(left) / kShrinkings, 2);
    places = lattice_of(genes, layout, count, slack).points_on(layout.site(), 1000 * count);
  }
  if (is_free) {
    count = std::clamp<std::size_t>(places.size() / 2, 1, count);
    while (layout.count_of(design) > count)
      layout.remove_point(design, layout.count_of(design) - 1);
    while (layout.count_of(design) < count) layout.add_point(design, {});
  }
  const auto order = by_remoteness(genes, layout.site(), places);
  for (std::size_t i = 0; i < count; ++i) {
    set_point(
        design, i,
        i < order.size() ? point_at(places, order[i].second) : layout.site().random_point(random));
  }
}

}  // namespace skerry
