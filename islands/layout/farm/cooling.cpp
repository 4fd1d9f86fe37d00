#include "layout/farm/cooling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parts/own_variables.hpp"

namespace skerry {
namespace {

/// The kinds below kAnywhere are steps, each a third as long as the one before.
enum Kind : std::size_t { kAnywhere = 7, kBorder, kRetune, kAdd, kRemove, kEcho, kKinds };

constexpr double kLongestStep = 1.5;  ///< Spacings.
/// Trials of one point in a row, which are cheaper than the first.
constexpr std::size_t kVisits = 6;
constexpr double kLastTemperature = 0.005;  ///< Over the first.
constexpr std::size_t kFarMovesMeasured = 21;
constexpr std::size_t kTrialsPerReweighing = 256;
constexpr int kMostDraws = 50;
constexpr ValueMutation kRetuning{.from = 1, .to = 1e-3, .may_keep_choice = true};

bool changes_count(std::size_t kind) { return kind == kAdd || kind == kRemove; }
bool is_far(std::size_t kind) { return kind < 2 || kind == kAnywhere; }

}  // namespace

Cooling::Cooling(const Problem& problem, bool echoes)
    : problem_(problem),
      layout_(*problem.layout()),
      kinds_(echoes ? kKinds : kEcho),
      editor_(problem),
      mover_(layout_) {}

void Cooling::begin(const Solution& start, std::size_t trials, double heat,
                    std::vector<std::size_t> region) {
  region_ = std::move(region);
  editor_.adopt(start);
  left_ = trials;
  heat_ = heat;
  rises_.clear();
  temperature_ = 0;
  visits_left_ = 0;
  draws_.assign(kinds_, 0);
  changes_.assign(kinds_, 0);
  reweigh();
}

bool Cooling::is_possible(std::size_t kind) const {
  if (kind == kRetune) return layout_.own_variables() > 0;
  return !changes_count(kind) || (layout_.counting() == Counting::free && region_.empty());
}

void Cooling::reweigh() {
  thresholds_.assign(kinds_, 0);
  double total = 0;
  for (std::size_t kind = 0; kind < kinds_; ++kind) {
    thresholds_[kind] = changes_[kind] / (draws_[kind] + 1);
    total += thresholds_[kind];
    changes_[kind] *= 0.9;
    draws_[kind] *= 0.9;
  }
  // No kind falls out of use, since it could then never show that it pays again.
  for (std::size_t kind = 0; kind < kinds_; ++kind) {
    const double least = changes_count(kind) ? 0.003 : 0.02;
    thresholds_[kind] = is_possible(kind) ? least + (total > 0 ? thresholds_[kind] / total : 0) : 0;
  }
  std::partial_sum(thresholds_.begin(), thresholds_.end(), thresholds_.begin());
}

std::size_t Cooling::drawn_kind(Random& random) const {
  const double draw = random.uniform() * thresholds_.back();
  return static_cast<std::size_t>(
      std::upper_bound(thresholds_.begin(), thresholds_.end() - 1, draw) - thresholds_.begin());
}

bool Cooling::advance(Evaluator& evaluator, Random& random) {
  if (--left_ % kTrialsPerReweighing == 0) reweigh();
  temperature_ *= decay_;
  const Solution* trial = nullptr;
  std::size_t kind = 0;
  for (int draws = 0; trial == nullptr && draws < kMostDraws; ++draws) {
    if (visits_left_ == 0) {
      point_ =
          region_.empty() ? random.index(editor_.count()) : region_[random.index(region_.size())];
      mover_.focus(point_);
      visits_left_ = kVisits;
    }
    --visits_left_;
    kind = drawn_kind(random);
    ++draws_[kind];
    trial = tried(kind, evaluator, random);
  }
  if (trial == nullptr) {
    // The site is packed solid.
    editor_.try_move(point_, editor_.point(point_), evaluator);
    left_ = 0;
    return false;
  }
  if (trial->failed() || trial->violation > current().violation) return false;
  const double rise = trial->costs[0] - current().costs[0];
  measure(kind, rise);
  if (rise > 0 && trial->violation == current().violation &&
      (rise > 20 * temperature_ || !random.chance(std::exp(-rise / temperature_)))) {
    return false;
  }
  changes_[kind] += std::abs(rise);
  editor_.keep();
  if (changes_count(kind)) visits_left_ = 0;
  return true;
}

/// Null, with no evaluation made, if there is no room for the edit.
const Solution* Cooling::tried(std::size_t kind, Evaluator& evaluator, Random& random) {
  if (kind == kRetune) {
    return &try_own_mutation(problem_, point_, kRetuning, editor_, evaluator, random);
  }
  if (kind == kRemove)
    return editor_.count() > 1 ? &editor_.try_remove(point_, evaluator) : nullptr;
  if (kind == kAdd) {
    if (editor_.count() == layout_.count()) return nullptr;
    mover_.focus(editor_.count());
    const std::optional<Point> place = mover_.anywhere(editor_, random);
    mover_.focus(point_);
    return place ? &editor_.try_add(*place, evaluator) : nullptr;
  }
  std::optional<Point> place;
  if (kind < kAnywhere) {
    double deviation = kLongestStep * layout_.spacing();
    for (std::size_t shorter = 0; shorter < kind; ++shorter) deviation /= 3;
    place = mover_.near(editor_, editor_.point(point_), deviation, random);
  } else if (kind == kEcho) {
    place = echoed(random);
  } else {
    place =
        kind == kAnywhere ? mover_.anywhere(editor_, random) : mover_.on_border(editor_, random);
  }
  return place ? &editor_.try_move(point_, *place, evaluator) : nullptr;
}

/// Good layouts repeat a few offsets that just miss a wake, which a random step seldom hits. The
/// place completes a parallelogram of three other points, or continues a row of two.
std::optional<Point> Cooling::echoed(Random& random) {
  constexpr int kMostEchoes = 30;
  const auto any = [&] { return editor_.point(random.index(editor_.count())); };
  const Point home = editor_.point(point_);
  for (int tries = 0; tries < kMostEchoes; ++tries) {
    const Point from = any();
    const Point to = any();
    const Point start = any();
    const Point place{start.x + (to.x - from.x), start.y + (to.y - from.y)};
    if (squared_distance(place, home) > 1e-6 && layout_.site().contains(place) &&
        editor_.is_free(place, point_))
      return place;
  }
  return std::nullopt;
}

void Cooling::measure(std::size_t kind, double rise) {
  if (rises_.size() == kFarMovesMeasured || !is_far(kind) || rise == 0) return;
  rises_.push_back(std::abs(rise));
  if (rises_.size() < kFarMovesMeasured) return;
  temperature_ = heat_ * std::accumulate(rises_.begin(), rises_.end(), 0.0) / kFarMovesMeasured;
  decay_ = std::pow(kLastTemperature, 1 / static_cast<double>(left_ + 1));
}

void Cooling::state(Archive& archive) {
  archive.field("editor", editor_);
  if (archive.holds("region")) archive.field("region", region_);
  archive.field("left", left_);
  archive.field("heat", heat_);
  archive.field("rises", rises_);
  archive.field("temperature", temperature_);
  archive.field("decay", decay_);
  archive.field("point", point_);
  archive.field("visits_left", visits_left_);
  archive.field("draws", draws_);
  archive.field("changes", changes_);
  archive.field("thresholds", thresholds_);
  if (archive.restoring()) mover_.focus(point_);
}

}  // namespace skerry
