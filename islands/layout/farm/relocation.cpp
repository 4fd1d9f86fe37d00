#include "layout/farm/relocation.hpp"

#include <cmath>

namespace skerry {

void Relocation::begin(const Solution& start, std::size_t points) {
  editor_.adopt(start);
  points_left_ = points;
  tried_ = 0;
}

void Relocation::advance(Evaluator& evaluator, Random& random) {
  if (tried_ == 0) choose_point(evaluator, random);
  const std::optional<Point> place = tried_++ < places_ ? drawn_place(random) : std::nullopt;
  const Solution& trial = editor_.try_move(point_, place.value_or(best_place_), evaluator);
  if (!place) {
    if (!trial.failed()) editor_.keep();
    --points_left_;
    tried_ = 0;
  } else if (trial.violation <= current().violation && trial.costs[0] < best_cost_) {
    best_cost_ = trial.costs[0];
    best_place_ = *place;
  }
}

void Relocation::choose_point(Evaluator& evaluator, Random& random) {
  constexpr std::size_t kMostRivals = 5;
  const std::vector<double> shares = editor_.shares(evaluator);
  point_ = random.index(shares.size());
  for (std::size_t rivals = random.index(kMostRivals + 1); rivals > 0; --rivals) {
    const std::size_t rival = random.index(shares.size());
    if (shares[rival] < shares[point_]) point_ = rival;
  }
  mover_.focus(point_);
  best_place_ = editor_.point(point_);
  best_cost_ = HUGE_VAL;
}

/// At least a spacing from where the point is, or the descent would only undo the move.
std::optional<Point> Relocation::drawn_place(Random& random) {
  constexpr int kMostTries = 100;
  const double spacing = layout_.spacing();
  // The last trials close in on the best place so far.
  const bool refines = 4 * tried_ > 3 * places_ && best_cost_ < HUGE_VAL;
  for (int draws = 0; draws < kMostTries; ++draws) {
    std::optional<Point> place;
    if (refines) {
      place = mover_.near(editor_, best_place_, 0.2 * spacing, random);
    } else if (random.chance(0.3)) {
      place = mover_.near(editor_, editor_.point(random.index(editor_.count())), spacing, random);
    } else {
      place =
          random.chance(0.4) ? mover_.on_border(editor_, random) : mover_.anywhere(editor_, random);
    }
    if (place && squared_distance(*place, editor_.point(point_)) >= spacing * spacing) return place;
  }
  return std::nullopt;
}

void Relocation::state(Archive& archive) {
  archive.field("editor", editor_);
  archive.field("points_left", points_left_);
  archive.field("point", point_);
  archive.field("tried", tried_);
  archive.field("best_x", best_place_.x);
  archive.field("best_y", best_place_.y);
  archive.field("best_cost", best_cost_);
  if (archive.restoring()) mover_.focus(point_);
}

}  // namespace skerry
