#include "general/direct/mutation.hpp"

#include <algorithm>
#include <numbers>

#include "parts/geometry.hpp"
#include "skerry/layout.hpp"

namespace skerry {
namespace {

constexpr int kTries = 20;

struct Mutation {
  /// Of the `count` variables from `first` on. Returns whether any has changed.
  bool change_values(std::size_t first, std::size_t count) {
    bool changed = false;
    change_about_one(count, random, [&](std::size_t k) {
      const Variable& variable = problem.variables()[first + k];
      const double draw = noise == Noise::normal ? random.normal() : random.uniform(-1, 1);
      double move = draw * step * (variable.upper - variable.lower);
      if (!variable.choices.empty()) move = std::copysign(std::ceil(std::abs(move)), move);
      const double value = std::clamp(design[first + k] + move, variable.lower, variable.upper);
      changed = changed || value != design[first + k];
      design[first + k] = value;
    });
    return changed;
  }

  bool move_point(const Layout& layout, std::size_t i) {
    Point offset;
    if (noise == Noise::normal) {
      offset = {random.normal(), random.normal()};
    } else {
      const double radius = std::sqrt(random.uniform());
      const double angle = random.uniform(0, 2 * std::numbers::pi);
      offset = polar(radius, angle);
    }
    const Site& site = layout.site();
    const double length = step * longer_side_of(site);
    const Point from = point_at(design, i);
    const Point to = site.nearest({from.x + length * offset.x, from.y + length * offset.y});
    if (squared_distance(from, to) == 0 || !layout.is_free(design, to, i)) return false;
    set_point(design, i, to);
    return true;
  }

  /// A point, or one of the variables that belong to no point, is as likely as any other.
  bool change_layout(const Layout& layout) {
    const std::size_t others_start = layout.own_start(design, layout.count());
    const std::size_t others = design.size() - others_start;
    const std::size_t i = random.index(layout.count() + others);
    if (i >= layout.count()) return change_values(others_start, others);
    if (layout.own_variables() == 0 || random.chance(0.5)) return move_point(layout, i);
    return change_values(layout.own_start(design, i), layout.own_variables());
  }

  const Problem& problem;
  Noise noise;
  double step;
  Design& design;
  Random& random;
};

}  // namespace

void mutate_one_part(const Problem& problem, Noise noise, double step, Design& design,
                     Random& random) {
  Mutation mutation{problem, noise, step, design, random};
  const Layout* layout = problem.layout();
  for (int tries = 0; tries < kTries; ++tries) {
    if (layout ? mutation.change_layout(*layout) : mutation.change_values(0, design.size())) break;
  }
  // Points have been kept to their rules at a fraction of the cost.
  const bool has_others =
      layout == nullptr || layout->own_start(design, layout->count()) < design.size();
  if (has_others) problem.repair(design, random);
}

}  // namespace skerry
