#include "layout/sequential/point_search.hpp"

#include <algorithm>
#include <cmath>

#include "parts/geometry.hpp"
#include "parts/linear_decay.hpp"

namespace skerry {

PointSearch::PointSearch(const Problem& problem, LayoutEditor& editor)
    : problem_(problem), layout_(*problem.layout()), editor_(editor), slopes_(layout_, editor) {}

void PointSearch::begin(const Turn& turn, Random& random) {
  turn_ = turn;
  made_ = 0;
  part_.reset();
  if (!is_busy() || (turn.part == Part::own && layout_.own_variables() == 0)) return stop();
  if (turn.part != Part::position) turn_.evaluations += layout_.own_variables();
  switch (turn.solver) {
    case Solver::simplex:
      return start_simplex(random);
    case Solver::mutation:
      return;
    case Solver::sqp:
      slopes_.begin(SlopeSearch::Method::sqp, turn.point);
      break;
    case Solver::active_set:
      slopes_.begin(SlopeSearch::Method::active_set, turn.point);
      break;
    case Solver::interior_point:
      slopes_.begin(SlopeSearch::Method::interior_point, turn.point);
      break;
  }
  if (slopes_.is_stuck()) stop();
}

const Subproblem& PointSearch::part() {
  if (part_) return *part_;
  const Design& design = editor_.current().design;
  Group group = run_of(2 * turn_.point, turn_.part == Part::own ? 0 : 2);
  if (turn_.part != Part::position) {
    const Group own = run_of(layout_.own_start(design, turn_.point), layout_.own_variables());
    group.insert(group.end(), own.begin(), own.end());
  }
  return part_.emplace(problem_, design, group);
}

/// Edges of half a spacing, or a tenth of an own variable's range, that end within the bounds.
void PointSearch::start_simplex(Random& random) {
  const Design origin = part().extract(editor_.current().design);
  std::vector<double> edges;
  for (const Variable& variable : part().variables()) {
    const bool is_position = turn_.part != Part::own && edges.size() < 2;
    double edge = is_position ? layout_.spacing() / 2 : (variable.upper - variable.lower) / 10;
    if (random.chance(0.5)) edge = -edge;
    const double end = origin[edges.size()] + edge;
    edges.push_back(end < variable.lower || end > variable.upper ? -edge : edge);
  }
  simplex_.start(origin, edges);
  simplex_.tell(editor_.current());
}

/// The deviation starts at a tenth of the site (table 2.2).
Design PointSearch::mutant(Random& random) const {
  const double side = longer_side_of(layout_.site());
  const double deviation = side / 10 * linear_decay(made_, turn_.evaluations);
  const Point from = editor_.point(turn_.point);
  return {from.x + deviation * random.normal(), from.y + deviation * random.normal()};
}

/// Straight out of each other point's circle, so that a search can slide round it.
Point PointSearch::pushed_clear(Point place) const {
  for (std::size_t i = 0; i < editor_.count(); ++i) {
    const Point other = editor_.point(i);
    const double squared = squared_distance(place, other);
    if (i == turn_.point || squared == 0 || squared >= std::pow(layout_.spacing(), 2)) continue;
    const double stretch = (1 + 1e-6) * layout_.spacing() / std::sqrt(squared);
    place = {other.x + stretch * (place.x - other.x), other.y + stretch * (place.y - other.y)};
  }
  return place;
}

const Solution& PointSearch::score(const Design& values, Evaluator& evaluator) {
  const bool moves = turn_.part != Part::own;
  const Solution& trial =
      editor_.try_move(turn_.point, moves ? point_at(values, 0) : editor_.point(turn_.point),
                       evaluator, std::span(values).subspan(moves ? 2 : 0));
  ++made_;
  if (!better(trial, editor_.current())) return trial;
  editor_.keep();
  return editor_.current();
}

void PointSearch::step(Evaluator& evaluator, Random& random) {
  if (turn_.solver == Solver::simplex || turn_.solver == Solver::mutation) {
    Design values = turn_.solver == Solver::simplex ? simplex_.ask() : mutant(random);
    if (turn_.part != Part::own) set_point(values, 0, pushed_clear(point_at(values, 0)));
    part().repair(values, random);
    const Solution& trial = score(values, evaluator);
    if (turn_.solver == Solver::simplex) simplex_.tell(trial);
    return;
  }
  slopes_.tell(score({slopes_.ask().x, slopes_.ask().y}, evaluator));
  if (slopes_.is_stuck()) stop();
}

void PointSearch::state(Archive& archive) {
  archive.field("point", turn_.point);
  archive.field("part", turn_.part);
  archive.field("evaluations", turn_.evaluations);
  archive.field("solver", turn_.solver);
  archive.field("made", made_);
  archive.field("simplex", simplex_);
  archive.field("slopes", slopes_);
  if (archive.restoring()) part_.reset();
}

}  // namespace skerry
