#include "layout/sequential/pair_survey.hpp"

#include <algorithm>
#include <utility>

#include "parts/geometry.hpp"

namespace skerry {
namespace {

/// In spacings: the thesis's 283 m.
constexpr double kFarthest = 5.66;

}  // namespace

PairSurvey::PairSurvey(const Mesh& mesh, const Layout& layout, LayoutEditor& editor)
    : mesh_(mesh),
      layout_(layout),
      editor_(editor),
      anchor_(middle_of(layout.site())),
      distances_(layout.count() < 2
                     ? 0
                     : 1 + static_cast<std::size_t>((kFarthest - 1) / mesh.distance_step)),
      best_(mesh.bearings) {
  skip_places_off_the_site();
}

double PairSurvey::degrees(std::size_t bearing) const {
  return 180 * static_cast<double>(bearing) / static_cast<double>(mesh_.bearings);
}

/// The nearest pair is a little over a spacing apart, lest rounding make it too close.
double PairSurvey::spacings() const {
  return 1 + 1e-6 + mesh_.distance_step * static_cast<double>(sample_ % distances_);
}

Point PairSurvey::place() const {
  const double metres = layout_.spacing() * spacings();
  const Point ahead = towards(anchor_, radians(degrees(sample_ / distances_)), metres);
  if (layout_.site().contains(ahead)) return ahead;
  return towards(anchor_, radians(degrees(sample_ / distances_)), -metres);
}

void PairSurvey::skip_places_off_the_site() {
  while (is_busy() && !layout_.site().contains(place())) ++sample_;
}

void PairSurvey::step(Evaluator& evaluator) {
  if (!std::exchange(is_anchored_, true)) {
    Design lone;
    layout_.add_point(lone, anchor_);
    return editor_.start(std::move(lone), evaluator);
  }
  const Solution& pair = editor_.try_add(place(), evaluator);
  Solution& best = best_[sample_ / distances_];
  if (better(pair, best)) best = {{spacings()}, pair.costs, pair.violation};
  ++sample_;
  skip_places_off_the_site();
}

Sector PairSurvey::sector() const {
  const std::size_t count = best_.size();
  const std::size_t top = std::min_element(best_.begin(), best_.end(), better) - best_.begin();
  if (best_[top].failed()) return {};
  const std::size_t before = (top + count - 1) % count;
  const std::size_t first = better(best_[before], best_[(top + 1) % count]) ? before : top;
  return {degrees(first), degrees(first + 1), best_[top].design[0] + mesh_.margin};
}

void PairSurvey::state(Archive& archive) {
  archive.field("sample", sample_);
  archive.field("is_anchored", is_anchored_);
  archive.field("best", best_);
}

}  // namespace skerry
