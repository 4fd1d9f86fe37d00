#include "layout/gecco2015/refinement.hpp"

#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "parts/geometry.hpp"

namespace skerry {
namespace {

// In spacings; the paper's is 308 m.
constexpr double kLongestNudge = 6.25 / 308;
constexpr double kDistrictSide = 6;

/// The points of one square of a grid.
struct District {
  std::vector<std::size_t> points;
  std::size_t central = 0;
  double off_centre = HUGE_VAL;  ///< Of the central point.
};

/// `anchor` is the middle of one of the squares.
std::map<std::pair<double, double>, District> districts_of(const Design& design,
                                                           const Layout& layout, Point anchor) {
  const double side = kDistrictSide * safe_spacing(layout);
  std::map<std::pair<double, double>, District> districts;
  for (std::size_t i = 0; i < layout.count_of(design); ++i) {
    const Point place{(design[2 * i] - anchor.x) / side, (design[2 * i + 1] - anchor.y) / side};
    const Point middle{std::round(place.x), std::round(place.y)};
    District& district = districts[{middle.x, middle.y}];
    district.points.push_back(i);
    if (squared_distance(place, middle) >= district.off_centre) continue;
    district.central = i;
    district.off_centre = squared_distance(place, middle);
  }
  return districts;
}

}  // namespace

Refinement::Refinement(const Problem& problem, std::size_t border_places)
    : layout_(*problem.layout()),
      border_places_(layout_.site().is_rectangle() ? 0 : border_places),
      editor_(problem) {}

void Refinement::restart() {
  base_ = {};
  places_tried_ = 0;
  promising_.clear();
}

const Solution& Refinement::step(const Solution& best, Evaluator& evaluator, Random& random) {
  if (better(best, base_)) {
    promising_.clear();
    editor_.start(best.design, evaluator);
    if (editor_.current().failed()) return best;
    base_ = best;  // Its score may be an edit's, and differ from the new one in the last bits.
    shares_ = editor_.shares(evaluator);
  } else if (!promising_.empty()) {
    editor_.start(std::exchange(promising_, {}), evaluator);
    keep_if_better(evaluator);
  } else if (!try_border(evaluator, random)) {
    try_nudges(evaluator, random);
  }
  return base_;
}

bool Refinement::try_border(Evaluator& evaluator, Random& random) {
  const Site& site = layout_.site();
  while (places_tried_ < border_places_) {
    const double share =
        (static_cast<double>(places_tried_++) + 0.5) / static_cast<double>(border_places_);
    const Point place = site.border_point(share * site.border_length());
    const std::size_t point = random.index(editor_.count());
    if (!editor_.is_free(place, point)) continue;
    if (better(editor_.try_move(point, place, evaluator), base_)) {
      editor_.keep();
      keep_if_better(evaluator);
    }
    return true;
  }
  return false;
}

void Refinement::try_nudges(Evaluator& evaluator, Random& random) {
  const Point anchor = point_at(base_.design, random.index(shares_.size()));
  const auto districts = districts_of(base_.design, layout_, anchor);
  Design nudged = base_.design;
  for (const auto& [square, district] : districts) nudge(nudged, district.central, random);
  editor_.start(nudged, evaluator);
  if (editor_.current().failed()) return;

  const std::vector<double> shares = editor_.shares(evaluator);
  Design promising = base_.design;
  for (const auto& [square, district] : districts) {
    double gain = 0;
    for (const std::size_t i : district.points) gain += shares[i] - shares_[i];
    const Point place = point_at(nudged, district.central);
    if (gain > 0 && layout_.is_free(promising, place, district.central)) {
      set_point(promising, district.central, place);
    }
  }
  if (promising != base_.design && promising != nudged) promising_ = std::move(promising);
  keep_if_better(evaluator);
}

/// In a dense lattice most directions are blocked. The point stays if it finds no way.
void Refinement::nudge(Design& design, std::size_t point, Random& random) const {
  constexpr int kTries = 10;
  const Point home = point_at(design, point);
  for (int tries = 0; tries < kTries; ++tries) {
    const double length = random.uniform(0, kLongestNudge * safe_spacing(layout_));
    const Point shift = polar(length, random.uniform(0, 2 * std::numbers::pi));
    const Point place{home.x + shift.x, home.y + shift.y};
    if (layout_.is_free(design, place, point)) return set_point(design, point, place);
  }
}

void Refinement::keep_if_better(Evaluator& evaluator) {
  if (!better(editor_.current(), base_)) return;
  base_ = editor_.current();
  shares_ = editor_.shares(evaluator);
}

void Refinement::state(Archive& archive) {
  archive.field("editor", editor_);
  archive.field("base", base_);
  archive.field("shares", shares_);
  archive.field("places_tried", places_tried_);
  archive.field("promising", promising_);
}

}  // namespace skerry
