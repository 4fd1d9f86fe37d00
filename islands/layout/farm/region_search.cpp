#include "layout/farm/region_search.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "layout/farm/hops.hpp"
#include "parts/geometry.hpp"

namespace skerry {
namespace {

/// What an algorithm's own work and the repair add to a trial, nominally.
constexpr double kRegionTrialSeconds = 1e-6;
/// A point may come this near to a standing one, in spacings. The descent then makes room.
constexpr double kCrowding = 0.8;
/// The share of searches that keep near the points' old places.
constexpr double kLocalBoxes = 0.7;

/// A box around the origin, with room to spare for so many points on a grid.
Layout box_for(std::size_t points, double spacing, Point size) {
  const double least = spacing * (1.5 + std::sqrt(static_cast<double>(points)));
  const Point corner{std::max(size.x, least) / 2, std::max(size.y, least) / 2};
  return {points, Site({-corner.x, -corner.y}, corner), spacing};
}

/// The places of a few points in a box, scored by `score`.
class RegionProblem final : public Problem {
 public:
  using Score = std::function<double(std::span<const double>)>;

  RegionProblem(Layout box, Score score)
      : Problem(point_variables(box), {{"gain", Sense::maximise}}),
        box_(std::move(box)),
        score_(std::move(score)) {}

  double evaluate(std::span<const double> design, std::span<double> objectives) override {
    objectives[0] = score_(design);
    return 0;
  }
  [[nodiscard]] const Layout* layout() const override { return &box_; }

 private:
  Layout box_;
  Score score_;
};

}  // namespace

std::unique_ptr<Problem> RegionSearch::sample_problem(const Layout& layout, std::size_t points) {
  return std::make_unique<RegionProblem>(box_for(points, layout.spacing(), {}), nullptr);
}

double RegionSearch::rebuild(Design& design, PairTable& table, Random& random) const {
  const Layout& layout = table.layout();
  const Point home = point_at(design, random.index(layout.count()));
  std::vector<std::size_t> moving = ranked_from(home, design, layout.count());
  moving.resize(points_);
  // The box holds the points' old places, or else lets them go anywhere.
  const double radius = std::sqrt(squared_distance(home, point_at(design, moving.back())));
  const double side = 2 * radius + layout.spacing() * random.uniform(2, 4);
  const bool is_local = random.chance(kLocalBoxes);
  const Point centre = is_local ? home : centre_of(layout.site());
  const auto place_of = [&](std::span<const double> places, std::size_t k) {
    return layout.site().nearest({centre.x + places[2 * k], centre.y + places[2 * k + 1]});
  };

  PairLookup lookup = table.lookup(design);
  const auto score = [&](std::span<const double> places) {
    for (const std::size_t i : moving) lookup.x[i] = PairLookup::kNowhere;
    double sum = 0;
    for (std::size_t k = 0; k < points_; ++k) {
      const Point place = place_of(places, k);
      const auto [x, y] = table.in_cells(place);
      const double gain =
          lookup.gain_at(x, y, static_cast<float>(kCrowding * PairTable::kCellsPerSpacing));
      // One old place is barred, or the best answer would often be the layout as it was. A point
      // that stands there or in a crowd yields nothing.
      const bool is_barred = squared_distance(place, home) < std::pow(layout.spacing() / 2, 2);
      sum += is_barred ? -1 : std::max(gain, -1.0);
      std::tie(lookup.x[moving[k]], lookup.y[moving[k]]) = std::pair{x, y};
    }
    return sum;
  };
  RegionProblem region(
      box_for(points_, layout.spacing(), is_local ? Point{side, side} : size_of(layout.site())),
      score);

  Solution best;
  Evaluator evaluator(region, [&](const Solution& trial, Evaluator::Kind /*kind*/) {
    if (better(trial, best)) best = trial;
  });
  const std::unique_ptr<Algorithm> algorithm = make_(region);
  for (evaluator.set_room(trials_); evaluator.room() > 0;) algorithm->step(evaluator, random);
  for (std::size_t k = 0; k < points_ && !best.failed(); ++k) {
    set_point(design, moving[k], place_of(best.design, k));
  }
  return table.seconds_for(trials_ * points_) + kRegionTrialSeconds * static_cast<double>(trials_);
}

}  // namespace skerry
