#include "layout/farm/pairwise_annealer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "layout/farm/hops.hpp"
#include "parts/geometry.hpp"

namespace skerry {
namespace {

// As shares of a lone point's yield.
constexpr double kFirstTemperature = 0.012;
constexpr double kLastSketchTemperature = 3e-4;
/// A loss of this many temperatures is accepted too rarely to be worth a draw.
constexpr double kHopelessLoss = 12;
constexpr std::size_t kSketchVisits = 8;  ///< Trials of a point in a row.

/// A step stays short, so that the run can stop in time.
constexpr std::size_t kLookupsPerStep = 20'000'000;

}  // namespace

PairwiseAnnealer::PairwiseAnnealer(const Problem& problem, std::size_t sweeps,
                                   PairTable::Source source)
    : problem_(problem), layout_(*problem.layout()), sweeps_(sweeps), table_(problem, source) {}

void PairwiseAnnealer::begin(Design design, std::size_t moving, Random& random) {
  current_.design = std::move(design);
  is_mirrored_ = false;
  const Point centre = point_at(current_.design, random.index(layout_.count()));
  moving_ = ranked_from(centre, current_.design, layout_.count());
  moving_.resize(std::min(moving, moving_.size()));
  stages_left_ = stages();
}

bool PairwiseAnnealer::begin_mirrored(Design design, Random& random) {
  const std::size_t count = layout_.count();
  if (count == 1) return false;
  const Site& site = layout_.site();
  const Layout rules(count, site, layout_.spacing(), Counting::free);
  // Twins are neighbours in the design, and an odd point, the last, stands in the middle.
  Design points;
  const Point middle = middle_of(site);
  if (count % 2 == 1) points = {middle.x, middle.y};
  for (std::size_t tries = 0; points.size() < 2 * count; ++tries) {
    if (tries == 20 * count) return false;
    const Point place = site.random_point(random);
    const Point twin = opposite(site, place);
    if (!site.contains(twin)) return false;
    if (squared_distance(place, twin) >= layout_.spacing() * layout_.spacing() &&
        rules.is_free(points, place, count) && rules.is_free(points, twin, count)) {
      points.insert(points.begin(), {place.x, place.y, twin.x, twin.y});
    }
  }
  std::copy(points.begin(), points.end(), design.begin());
  current_.design = std::move(design);
  is_mirrored_ = true;
  moving_.resize(count - count % 2);
  std::iota(moving_.begin(), moving_.end(), 0);
  stages_left_ = stages();
  return true;
}

std::size_t PairwiseAnnealer::stages() const {
  return 1 + sweeps_ * moving_.size() * layout_.count() / kLookupsPerStep;
}

void PairwiseAnnealer::advance(Evaluator& evaluator, Random& random) {
  if (table_.is_paid()) {
    const auto temperature_at = [&](std::size_t left) {
      const double share = static_cast<double>(left) / static_cast<double>(stages());
      return kLastSketchTemperature * std::pow(kFirstTemperature / kLastSketchTemperature, share);
    };
    const std::size_t trials = sweeps_ * moving_.size() / stages();
    anneal(trials, temperature_at(stages_left_), temperature_at(stages_left_ - 1), random);
    --stages_left_;
    // A twin may have rounded off the site, or the site be not quite symmetric.
    if (is_mirrored_ && stages_left_ == 0) problem_.repair(current_.design, random);
    evaluator.charge(table_.seconds_for(trials));
  } else {
    table_.pay(evaluator);
  }
  evaluator.evaluate(current_);
}

void PairwiseAnnealer::show(std::size_t point) {
  std::tie(lookup_.x[point], lookup_.y[point]) = table_.in_cells(point_at(current_.design, point));
  lookup_.weights[point] = 1;
}

/// Of a point that is lifted out of the lookup. Its twin moves with it and gains as much from the
/// others, so half of what the two gain together is its own.
float PairwiseAnnealer::gain_at(std::size_t point, Point place, float least) {
  if (is_mirrored_) {
    const std::size_t twin = point ^ 1U;
    std::tie(lookup_.x[twin], lookup_.y[twin]) = table_.in_cells(opposite(layout_.site(), place));
    lookup_.weights[twin] = 0.5;
  }
  const auto [x, y] = table_.in_cells(place);
  return lookup_.gain_at(x, y, least);
}

void PairwiseAnnealer::anneal(std::size_t trials, double temperature, double last, Random& random) {
  const std::size_t visits = 1 + trials / kSketchVisits;
  const double decay = std::pow(last / temperature, 1 / static_cast<double>(visits));
  const double far = 0.5 * table_.pitch() * static_cast<double>(table_.reach());
  std::array<double, 32> near_steps{};
  for (std::size_t i = 0; i < near_steps.size(); ++i) {
    const double share = (static_cast<double>(i) + 0.5) / near_steps.size();
    near_steps[i] = 1.2 * layout_.spacing() * std::pow(0.05, share);
  }
  const Site& site = layout_.site();
  // Wider than the spacing by more than floats can round.
  const auto least =
      static_cast<float>(PairTable::kCellsPerSpacing + 1e-6 * diagonal_of(site) / table_.pitch());
  lookup_ = table_.lookup(current_.design);

  for (std::size_t visit = 0; visit < visits; ++visit, temperature *= decay) {
    const std::size_t point = moving_[random.index(moving_.size())];
    lookup_.x[point] = PairLookup::kNowhere;
    Point from = point_at(current_.design, point);
    float gain = gain_at(point, from, 0);
    for (std::size_t trial = 0; trial < kSketchVisits; ++trial) {
      const double deviation =
          random.chance(0.4) ? far : near_steps[random.index(near_steps.size())];
      const Point place = site.nearest(
          {from.x + deviation * random.normal(), from.y + deviation * random.normal()});
      const float moved = gain_at(point, place, least);
      const double loss = gain - moved;
      if (loss > kHopelessLoss * temperature) continue;
      if (loss > 0 && !random.chance(std::exp(-loss / temperature))) continue;
      gain = moved;
      from = place;
    }
    set_point(current_.design, point, from);
    show(point);
    if (!is_mirrored_) continue;
    set_point(current_.design, point ^ 1U, opposite(site, from));
    show(point ^ 1U);
  }
}

void PairwiseAnnealer::state(Archive& archive) {
  table_.state(archive);
  archive.field("current", current_);
  archive.field("moving", moving_);
  archive.field("stages_left", stages_left_);
  if (archive.holds("is_mirrored")) archive.field("is_mirrored", is_mirrored_);
}

}  // namespace skerry
