#include "layout/binary/walk.hpp"

#include <utility>

#include "parts/lead.hpp"
#include "parts/linear_decay.hpp"
#include "parts/site_grid.hpp"
#include "parts/subproblem.hpp"

namespace skerry {

void Walk::Settings::declare(Options& options) {
  options.number("step", step, {1e-6, 1000},
                 {"The continuous search's first standard deviation, in spacings."});
  options.number("sweeps", sweeps, {1, 1e9},
                 {"Visits to every point, over which that step falls to 8 %."});
}

Walk::Walk(const Settings& settings, const Layout& layout, LayoutEditor& editor)
    : settings_(settings),
      spacing_(layout.spacing()),
      pitch_(SiteGrid(layout).pitch()),
      editor_(editor) {}

void Walk::begin(Kind kind, Random& random) {
  kind_ = kind;
  sweep_ = 0;
  begin_sweep(random);
}

void Walk::begin_sweep(Random& random) {
  before_sweep_ = editor_.current();
  points_ = run_of(0, editor_.count());
  random.shuffle(points_);
  draw_directions(random);
  find_trial(random);
}

void Walk::draw_directions(Random& random) {
  // The cells of a block of three by three, but for the middle one.
  directions_ = {0, 1, 2, 3, 5, 6, 7, 8};
  random.shuffle(directions_);
}

Point Walk::offset(int direction, Random& random) const {
  if (kind_ == Kind::discrete) {
    const int row = direction / 3;
    return {pitch_ * (direction % 3 - 1), pitch_ * (row - 1)};
  }
  const double deviation = settings_.step * spacing_ * linear_decay(sweep_, settings_.sweeps);
  return {deviation * random.normal(), deviation * random.normal()};
}

/// The sweep's next step to a free place, if there is one.
bool Walk::find_trial(Random& random) {
  for (; !points_.empty(); points_.pop_back(), draw_directions(random)) {
    const Point from = editor_.point(points_.back());
    while (!directions_.empty()) {
      const Point step = offset(directions_.back(), random);
      directions_.pop_back();
      trial_ = {from.x + step.x, from.y + step.y};
      if (editor_.is_free(trial_, points_.back())) return true;
    }
  }
  return false;
}

void Walk::step(Evaluator& evaluator, Random& random) {
  const Solution& moved = editor_.try_move(points_.back(), trial_, evaluator);
  if (better(moved, editor_.current())) editor_.keep();
  if (find_trial(random)) return;
  ++sweep_;
  const bool goes_on = kind_ == Kind::discrete ? has_paid(editor_.current(), before_sweep_)
                                               : sweep_ < settings_.sweeps;
  if (goes_on) begin_sweep(random);
}

void Walk::state(Archive& archive) {
  archive.field("kind", kind_);
  archive.field("sweep", sweep_);
  archive.field("before_sweep", before_sweep_);
  archive.field("points", points_);
  archive.field("directions", directions_);
  archive.field("trial_x", trial_.x);
  archive.field("trial_y", trial_.y);
}

}  // namespace skerry
