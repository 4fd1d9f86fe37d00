#include "parts/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace skerry {
namespace {

/// Moves the last of `ranked` up to its place, behind its equals.
void rank_last(std::span<Solution> ranked) {
  const auto last = ranked.end() - 1;
  std::rotate(std::upper_bound(ranked.begin(), last, *last, better), last, ranked.end());
}

}  // namespace

void Simplex::start(std::vector<double> origin, std::span<const double> steps) {
  trial_ = {std::move(origin), {}};
  vertices_.assign(steps.size() + 1, trial_);
  for (std::size_t i = 0; i < steps.size(); ++i) vertices_[i + 1].design[i] += steps[i];
  scored_ = 0;
  move_ = Move::score_vertex;
}

void Simplex::tell(const Solution& score) {
  trial_.costs = score.costs;
  trial_.violation = score.violation;
  switch (move_) {
    case Move::score_vertex:
      return take_vertex();
    case Move::reflect:
      return take_reflection();
    case Move::expand:
      return replace_worst(better(trial_, reflection_) ? trial_ : reflection_);
    case Move::contract_outside:
      return better(reflection_, trial_) ? shrink() : replace_worst(trial_);
    case Move::contract_inside:
      return better(trial_, vertices_.back()) ? replace_worst(trial_) : shrink();
  }
}

const Solution& Simplex::best() const {
  if (move_ == Move::expand) return reflection_;
  return started() ? vertices_.front() : trial_;
}

bool Simplex::has_collapsed(double tolerance) const {
  const auto near = [&](double a, double b) { return std::abs(a - b) <= tolerance; };
  return std::all_of(vertices_.rbegin(), vertices_.rend(), [&](const Solution& vertex) {
    return std::equal(vertex.design.begin(), vertex.design.end(), vertices_[0].design.begin(),
                      near);
  });
}

void Simplex::take_vertex() {
  vertices_[scored_] = trial_;
  rank_last(std::span(vertices_).first(++scored_));
  if (scored_ < vertices_.size()) {
    trial_.design = vertices_[scored_].design;
    return;
  }
  add_up_vertices();
  try_move(Move::reflect, 1);
}

void Simplex::take_reflection() {
  if (better(trial_, vertices_.front())) {
    reflection_ = trial_;
    try_move(Move::expand, 2);
  } else if (vertices_.size() == 1 || better(trial_, vertices_[vertices_.size() - 2])) {
    replace_worst(trial_);
  } else if (better(trial_, vertices_.back())) {
    reflection_ = trial_;
    try_move(Move::contract_outside, 0.5);
  } else {
    try_move(Move::contract_inside, -0.5);
  }
}

void Simplex::replace_worst(Solution& newcomer) {
  Solution& worst = vertices_.back();
  for (std::size_t j = 0; j < sum_.size(); ++j) sum_[j] += newcomer.design[j] - worst.design[j];
  std::swap(worst, newcomer);
  rank_last(vertices_);
  // Rounding errors would gather in the sum.
  if (++replacements_ == vertices_.size()) add_up_vertices();
  try_move(Move::reflect, 1);
}

void Simplex::shrink() {
  const std::vector<double>& centre = vertices_.front().design;
  for (Solution& vertex : std::span(vertices_).subspan(1)) {
    for (std::size_t j = 0; j < centre.size(); ++j) {
      vertex.design[j] = (vertex.design[j] + centre[j]) / 2;
    }
  }
  scored_ = 1;
  move_ = Move::score_vertex;
  trial_.design = vertices_[1].design;
}

void Simplex::add_up_vertices() {
  sum_.assign(vertices_.size() - 1, 0);
  for (const Solution& vertex : vertices_) {
    for (std::size_t j = 0; j < sum_.size(); ++j) sum_[j] += vertex.design[j];
  }
  replacements_ = 0;
}

/// On the line from the worst vertex through the centroid of the others, `reach` times as far
/// beyond the centroid as the worst is short of it.
void Simplex::try_move(Move move, double reach) {
  move_ = move;
  const std::vector<double>& worst = vertices_.back().design;
  for (std::size_t j = 0; j < worst.size(); ++j) {
    const double centroid = (sum_[j] - worst[j]) / static_cast<double>(worst.size());
    trial_.design[j] = centroid + reach * (centroid - worst[j]);
  }
}

void Simplex::state(Archive& archive) {
  archive.field("vertices", vertices_);
  archive.field("scored", scored_);
  archive.field("sum", sum_);
  archive.field("replacements", replacements_);
  archive.field("move", move_);
  archive.field("trial", trial_);
  archive.field("reflection", reflection_);
}

}  // namespace skerry
