#include "moves/pair_sketch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "local/hops.hpp"
#include "parts/site_box.hpp"

namespace skerry {
namespace {

constexpr double kCellsPerSpacing = 6;
// As shares of a lone point's yield.
constexpr double kFirstTemperature = 0.012;
constexpr double kLastSketchTemperature = 3e-4;
constexpr std::size_t kSketchVisits = 8;  ///< Trials of a point in a row.

// A step stays near a tenth of a second, so that the run can stop in time.
constexpr std::size_t kCellsPerStep = 4000;
constexpr std::size_t kLookupsPerStep = 20'000'000;
constexpr double kCellSeconds = 2e-5;
constexpr double kLookupSeconds = 4e-9;

std::size_t reach_of(const Layout& layout) {
  const Site& site = layout.site();
  const double extent = longer_side_of(site);
  // In spacings. Pairs further apart are taken not to interact, which bounds the table's cost.
  const double farthest = std::min(40.0, 4 * std::sqrt(static_cast<double>(layout.count())));
  return 2 +
         static_cast<std::size_t>(kCellsPerSpacing * std::min(extent / layout.spacing(), farthest));
}

}  // namespace

PairSketch::PairSketch(const Problem& problem, std::size_t sweeps)
    : problem_(problem),
      layout_(*problem.layout()),
      sweeps_(sweeps),
      pitch_(layout_.spacing() / kCellsPerSpacing),
      reach_(reach_of(layout_)) {}

void PairSketch::begin(Design design, std::size_t moving, Random& random) {
  current_.design = std::move(design);
  const Point centre = point_at(current_.design, random.index(layout_.count()));
  moving_ = ranked_from(centre, current_.design, layout_.count());
  moving_.resize(std::min(moving, moving_.size()));
  stages_left_ = stages();
}

std::size_t PairSketch::stages() const {
  return 1 + sweeps_ * moving_.size() * layout_.count() / kLookupsPerStep;
}

void PairSketch::advance(Evaluator& evaluator, Random& random) {
  const std::size_t width = 2 * reach_ + 1;
  if (rows_paid_ <= reach_) {
    const std::size_t rows = std::min(1 + kCellsPerStep / width, reach_ + 1 - rows_paid_);
    rows_paid_ += rows;
    evaluator.charge(kCellSeconds * static_cast<double>(rows * width));
    tabulate();
  } else {
    tabulate();
    const std::size_t trials = sweeps_ * moving_.size() / stages();
    anneal(trials, random);
    --stages_left_;
    evaluator.charge(kLookupSeconds * static_cast<double>(trials * (layout_.count() + 15)));
  }
  evaluator.evaluate(current_);
}

void PairSketch::tabulate() {
  const std::size_t width = 2 * reach_ + 1;
  table_.resize(width * width);
  for (; rows_made_ < rows_paid_; ++rows_made_) {
    for (std::size_t column = 0; column < width; ++column) {
      const double x = pitch_ * (static_cast<double>(column) - static_cast<double>(reach_));
      const double y = pitch_ * static_cast<double>(rows_made_);
      // Cells within the spacing only serve to interpolate just beyond it.
      const double stretch = std::max(1.0, layout_.spacing() / std::hypot(x, y));
      const double gain = std::isinf(stretch) ? 0 : problem_.pair_gain(stretch * x, stretch * y);
      const std::size_t cell = (reach_ + rows_made_) * width + column;
      table_[cell] = table_[table_.size() - 1 - cell] = static_cast<float>(gain);
    }
  }
}

/// Minus infinity if another point is too near.
float PairSketch::gain_at(std::size_t point, Point place) const {
  const std::size_t width = 2 * reach_ + 1;
  const auto middle = static_cast<float>(reach_);
  const double per_metre = 1 / pitch_;
  const double least = layout_.spacing() * layout_.spacing();
  float sum = 0;
  for (std::size_t i = 0; i < layout_.count(); ++i) {
    if (i == point) continue;
    const Point other = point_at(current_.design, i);
    if (squared_distance(place, other) < least) return -HUGE_VALF;
    const float x = static_cast<float>((place.x - other.x) * per_metre) + middle;
    const float y = static_cast<float>((place.y - other.y) * per_metre) + middle;
    if (std::min(x, y) < 0 || std::max(x, y) >= 2 * middle) continue;
    const auto column = static_cast<int>(x);
    const auto row = static_cast<int>(y);
    const float* cell = table_.data() + row * width + column;
    const float east = x - static_cast<float>(column);
    const float south = cell[0] + east * (cell[1] - cell[0]);
    const float north = cell[width] + east * (cell[width + 1] - cell[width]);
    sum += south + (y - static_cast<float>(row)) * (north - south);
  }
  return sum;
}

void PairSketch::anneal(std::size_t trials, Random& random) {
  const auto temperature_at = [&](std::size_t left) {
    const double share = static_cast<double>(left) / static_cast<double>(stages());
    return kLastSketchTemperature * std::pow(kFirstTemperature / kLastSketchTemperature, share);
  };
  const std::size_t visits = 1 + trials / kSketchVisits;
  double temperature = temperature_at(stages_left_);
  const double decay =
      std::pow(temperature_at(stages_left_ - 1) / temperature, 1 / static_cast<double>(visits));
  const double far = 0.5 * pitch_ * static_cast<double>(reach_);
  for (std::size_t visit = 0; visit < visits; ++visit, temperature *= decay) {
    const std::size_t point = moving_[random.index(moving_.size())];
    float gain = gain_at(point, point_at(current_.design, point));
    for (std::size_t trial = 0; trial < kSketchVisits; ++trial) {
      const double deviation =
          random.chance(0.4) ? far : 1.2 * layout_.spacing() * std::pow(0.05, random.uniform());
      const Point from = point_at(current_.design, point);
      const Point place = layout_.site().nearest(
          {from.x + deviation * random.normal(), from.y + deviation * random.normal()});
      const float moved = gain_at(point, place);
      if (!(moved - gain > temperature * std::log1p(-random.uniform()))) continue;
      gain = moved;
      set_point(current_.design, point, place);
    }
  }
}

void PairSketch::state(Archive& archive) {
  archive.field("rows_paid", rows_paid_);
  archive.field("current", current_);
  archive.field("moving", moving_);
  archive.field("stages_left", stages_left_);
}

}  // namespace skerry
