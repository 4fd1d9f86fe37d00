#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "entries.hpp"
#include "general/cma/strategy.hpp"
#include "layout/gecco2015/entrant.hpp"
#include "layout/gecco2015/score_cache.hpp"
#include "parts/geometry.hpp"

namespace skerry {
namespace {

/// The pitch along x and along y, the rotation, and the shift along x and along y.
constexpr std::size_t kGridVariables = 5;
using std::numbers::pi;
/// The most that a pitch or a shift can add, as a share of the site's side.
constexpr double kReach = 0.2;

/// Mirrors a coordinate into [0, 1].
double folded(double value) { return std::abs(std::remainder(value, 2.0)); }

/// Active CMA-ES on a rectangular grid (Loshchilov and Hutter, in Wilson et al. 2018, section 3.2).
class LatticeCmaEs final : public Entrant<BatchAlgorithm> {
 public:
  struct Settings {
    std::size_t population = 8;
    double step = 0.3;
    std::size_t stall = 60;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5}, {"Grids in a generation."});
      options.number("step", step, {1e-3, 0.5},
                     {"The first standard deviation, as a share of each parameter's range."});
      options.number("stall", stall, {1, 1e9},
                     {"Generations in a row with no gain, after which it starts anew."});
    }
  };

  LatticeCmaEs(const Settings& settings, const Problem& problem)
      : Entrant(problem),
        settings_(settings),
        spacing_(safe_spacing(layout_)),
        corner_(layout_.site().lower()),
        size_(size_of(layout_.site())),
        strategy_(kGridVariables, {}) {}

 private:
  /// What the largest value of a pitch's variable adds to the spacing, m.
  [[nodiscard]] double pitch_range(double side) const {
    return kReach * std::max(side - spacing_, spacing_);
  }

  /// Steps 1 to 3: a grid four times the site's size is turned about its middle, then shifted.
  [[nodiscard]] Lattice lattice_of(std::vector<double> x) const {
    for (double& value : x) value = folded(value);
    const double angle = pi * (2 * x[2] - 1);
    const Point half_width = polar(2 * size_.x, angle);
    const Point half_height = polar(2 * size_.y, angle + pi / 2);
    return {{corner_.x + (0.5 + kReach * x[3]) * size_.x - half_width.x - half_height.x,
             corner_.y + (0.5 + kReach * x[4]) * size_.y - half_width.y - half_height.y},
            polar(spacing_ + std::pow(x[0], 4) * pitch_range(size_.x), angle),
            polar(spacing_ + std::pow(x[1], 4) * pitch_range(size_.y), angle + pi / 2)};
  }

  /// The grid with the migrant's rows and its density.
  void follow_migrant() override {
    const std::optional<Lattice> lattice = lattice_in(best_.design, layout_);
    if (!lattice) return;
    const Point row = lattice->first;
    const double along = std::hypot(row.x, row.y);
    const double across = std::abs(cross(row, lattice->second)) / along;
    const auto variable = [&](double pitch, double side) {
      return std::pow(std::clamp((pitch - spacing_) / pitch_range(side), 0.0, 1.0), 0.25);
    };
    next_start_ = {variable(along, size_.x), variable(across, size_.y),
                   (std::atan2(row.y, row.x) / pi + 1) / 2, 0.5, 0.5};
  }

  void start_run() {
    constexpr double kMigrantStepShare = 0.1;
    if (next_start_.empty()) {
      strategy_.start(std::vector(kGridVariables, 0.5), settings_.step, settings_.population);
    } else {
      strategy_.start(std::exchange(next_start_, {}), kMigrantStepShare * settings_.step,
                      settings_.population);
    }
    run_score_ = {};
    stalled_ = 0;
  }

  void propose(std::vector<Solution>& batch, Random& random) override {
    if (strategy_.population() == 0 || stalled_ >= settings_.stall) start_run();
    strategy_.draw(random);
    batch.resize(strategy_.population());
    std::vector<double> sample(kGridVariables);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      strategy_.sample(i, sample);
      batch[i].design = design_of(lattice_of(sample), random);
    }
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    std::vector<std::size_t> ranking(batch.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    std::stable_sort(ranking.begin(), ranking.end(),
                     [&](std::size_t a, std::size_t b) { return better(batch[a], batch[b]); });
    strategy_.update(ranking);
    const Solution& winner = batch[ranking.front()];
    improve(winner);
    ++stalled_;
    if (!better(winner, run_score_)) return;
    run_score_ = score_of(winner);
    stalled_ = 0;
  }

  void search_state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("strategy", strategy_);
    archive.field("run_score", run_score_);
    archive.field("stalled", stalled_);
    archive.field("next_start", next_start_);
  }

  Settings settings_;
  double spacing_;
  Point corner_;
  Point size_;
  CmaStrategy strategy_;
  Solution run_score_;  ///< The best since the last start.
  std::size_t stalled_ = 0;
  std::vector<double> next_start_;  ///< From a migrant.
};

}  // namespace

AlgorithmEntry lattice_cma_es_entry() {
  return algorithm_entry<LatticeCmaEs>(
      {.name = "lattice-cma-es",
       .summary = "CMA-ES on the pitches, rotation and shift of a rectangular grid",
       .source = "Loshchilov and Hutter, in Wilson et al. 2018, section 3.2",
       .needs = {.layout = true},
       .free_count = true});
}

}  // namespace skerry
