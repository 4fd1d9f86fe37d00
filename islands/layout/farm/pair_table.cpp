#include "layout/farm/pair_table.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "parts/geometry.hpp"
#include "skerry/pair_model.hpp"

namespace skerry {
namespace {

/// A step stays near a tenth of a second, so that the run can stop in time.
constexpr double kTabulatingSeconds = 0.08;
constexpr double kShapingSeconds = 1e-8;  ///< For each cell.
constexpr double kLookupSeconds = 1.2e-9;

std::size_t reach_of(const Layout& layout) {
  const Site& site = layout.site();
  const double extent = longer_side_of(site);
  // In spacings. Pairs further apart are taken not to interact, which bounds the table's cost.
  const double farthest = std::min(40.0, 4 * std::sqrt(static_cast<double>(layout.count())));
  return 2 + static_cast<std::size_t>(PairTable::kCellsPerSpacing *
                                      std::min(extent / layout.spacing(), farthest));
}

}  // namespace

PairTable::PairTable(const Problem& problem, Source source)
    : problem_(problem),
      layout_(*problem.layout()),
      model_(source == Source::together ? problem.pair_model() : nullptr),
      pitch_(layout_.spacing() / kCellsPerSpacing),
      reach_(reach_of(layout_)) {}

void PairTable::pay(Evaluator& evaluator) {
  const double price = (model_ != nullptr ? problem_.prices() : Prices{}).pair;
  const auto cells = static_cast<std::size_t>(std::llround(kTabulatingSeconds / price));
  const std::size_t rows = std::min(1 + cells / width(), reach_ + 1 - rows_paid_);
  rows_paid_ += rows;
  evaluator.charge(price * static_cast<double>(rows * width()));
  tabulate();
}

void PairTable::tabulate() {
  gains_.resize(width() * width());
  // Cells within the spacing only serve to interpolate just beyond it.
  const double nearest = layout_.spacing();
  for (; rows_made_ < rows_paid_; ++rows_made_) {
    std::vector<Point> offsets;
    for (std::size_t column = 0; column < width(); ++column) {
      const double x = pitch_ * (static_cast<double>(column) - static_cast<double>(reach_));
      const double y = pitch_ * static_cast<double>(rows_made_);
      const double stretch = std::max(1.0, nearest / std::hypot(x, y));
      offsets.push_back(std::isinf(stretch) ? Point{nearest, 0} : Point{stretch * x, stretch * y});
    }
    std::vector<float> row(width());
    if (model_ != nullptr) {
      model_->pair_gains(offsets, row);
    } else {
      std::transform(offsets.begin(), offsets.end(), row.begin(), [&](Point offset) {
        return static_cast<float>(problem_.pair_gain(offset.x, offset.y));
      });
    }
    for (std::size_t column = 0; column < width(); ++column) {
      const std::size_t cell = (reach_ + rows_made_) * width() + column;
      gains_[cell] = gains_[gains_.size() - 1 - cell] = row[column];
    }
  }
}

double PairTable::reshape(Shape shape) {
  shape_ = shape;
  shaped_.clear();
  return kShapingSeconds * static_cast<double>(width() * width());
}

std::vector<float> PairTable::shaped() const {
  // Binomial filters, which together make a Gaussian one with a deviation of 1.4 cells.
  constexpr int kPasses = 4;
  std::vector<float> smooth = gains_;
  std::vector<float> next = gains_;
  for (int pass = 0; pass < 2 * kPasses; ++pass, smooth.swap(next)) {
    const std::size_t step = pass % 2 == 0 ? 1 : width();
    for (std::size_t i = step; i + step < smooth.size(); ++i)
      next[i] = (smooth[i - step] + 2 * smooth[i] + smooth[i + step]) / 4;
  }
  const auto [ripple, tilt] = shape_.value_or(Shape{});
  const auto offset = [&](std::size_t line) {
    return static_cast<double>(line) - static_cast<double>(reach_);
  };
  // Pairs three spacings apart keep their weight, and so do the annealer's temperatures.
  for (std::size_t i = 0; 2 * i < smooth.size(); ++i) {
    const Point cells{offset(i % width()), offset(i / width())};
    const double squared = std::max(1.0, dot(cells, cells) / (kCellsPerSpacing * kCellsPerSpacing));
    smooth[i] = smooth[smooth.size() - 1 - i] = static_cast<float>(
        std::lerp(smooth[i], gains_[i], ripple) * std::pow(squared / 9, tilt / 2));
  }
  return smooth;
}

std::pair<float, float> PairTable::in_cells(Point place) const {
  const Point lower = layout_.site().lower();
  return {static_cast<float>((place.x - lower.x) / pitch_),
          static_cast<float>((place.y - lower.y) / pitch_)};
}

PairLookup PairTable::lookup(const Design& design) {
  const std::size_t slots =
      (layout_.count() + PairLookup::kPadding - 1) / PairLookup::kPadding * PairLookup::kPadding;
  tabulate();
  if (shape_ && shaped_.empty()) shaped_ = shaped();
  PairLookup points{(shape_ ? shaped_ : gains_).data(), reach_,
                    std::vector(slots, PairLookup::kNowhere), std::vector<float>(slots),
                    std::vector<float>(slots)};
  for (std::size_t i = 0; i < layout_.count(); ++i) {
    std::tie(points.x[i], points.y[i]) = in_cells(point_at(design, i));
    points.weights[i] = 1;
  }
  return points;
}

double PairTable::seconds_for(std::size_t trials) const {
  return kLookupSeconds * static_cast<double>(trials * (layout_.count() + 50));
}

void PairTable::state(Archive& archive) {
  archive.field("rows_paid", rows_paid_);
  if (!archive.holds("shape")) return;
  std::vector<double> shape;
  if (shape_) shape = {shape_->ripple, shape_->tilt};
  archive.field("shape", shape);
  if (archive.restoring() && shape.size() == 2) reshape({shape[0], shape[1]});
}

}  // namespace skerry
