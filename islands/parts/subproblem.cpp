#include "parts/subproblem.hpp"

#include <numeric>
#include <utility>

#include "parts/incumbent.hpp"

namespace skerry {
namespace {

std::vector<Variable> variables_of(const Problem& whole, const Design& context,
                                   const Group& group) {
  std::vector<Variable> variables;
  variables.reserve(group.size());
  for (const std::size_t j : group) variables.push_back(whole.variable_of(context, j));
  return variables;
}

}  // namespace

Group run_of(std::size_t first, std::size_t count) {
  Group group(count);
  std::iota(group.begin(), group.end(), first);
  return group;
}

Subproblem::Subproblem(const Problem& whole, const Design& context, Group group)
    : ProblemView(variables_of(whole, context, group), whole.objectives()),
      whole_(whole),
      context_(context),
      group_(std::move(group)) {
  const Layout* layout = whole.layout();
  if (layout == nullptr) return;
  point_ = owner_of(*layout, context, group_.front());
  if (point_ != owner_of(*layout, context, group_.back())) point_.reset();
  const std::size_t count = layout->count_of(context);
  if (group_ == run_of(0, 2 * count)) points_.emplace(count, layout->site(), layout->spacing());
}

Design Subproblem::extract(const Design& design) const {
  Design values;
  values.reserve(group_.size());
  for (const std::size_t j : group_) values.push_back(design[j]);
  return values;
}

void Subproblem::embed(const Design& values, Design& design) const {
  design = context_;
  for (std::size_t k = 0; k < group_.size(); ++k) design[group_[k]] = values[k];
}

void Subproblem::repair(Design& values, Random& random) const {
  if (!point_) {
    Design design;
    embed(values, design);
    whole_.repair(design, random);
    values = extract(design);
    return;
  }
  // The whole problem's repair would push other points aside.
  Problem::repair(values, random);
  if (group_.front() == 2 * *point_) set_point(values, 0, free_place(point_at(values, 0)));
}

/// Falls back by halves towards where the point stands.
Point Subproblem::free_place(Point wanted) const {
  const Layout& layout = *whole_.layout();
  const Point home = point_at(context_, *point_);
  for (int tries = 0; tries < 12; ++tries) {
    const Point place = layout.site().nearest(wanted);
    if (layout.is_free(context_, place, *point_)) return place;
    wanted = {(wanted.x + home.x) / 2, (wanted.y + home.y) / 2};
  }
  return home;
}

}  // namespace skerry
