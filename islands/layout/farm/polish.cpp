#include "layout/farm/polish.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "entries.hpp"
#include "layout/farm/descent.hpp"
#include "layout/farm/hops.hpp"
#include "layout/farm/lattice_search.hpp"
#include "layout/farm/pairwise_annealer.hpp"
#include "layout/farm/polish_settings.hpp"
#include "layout/farm/relocation.hpp"
#include "parts/arrivals.hpp"

namespace skerry {
namespace {

/// Progress is judged over this many steps, since single quasi-Newton steps are uneven.
constexpr std::size_t kWindow = 4;
/// Each descent of a continuation narrows the wakes by this factor, and need not be precise.
constexpr double kNarrowing = 1.25;
constexpr double kWidenedTolerance = 1e-4;
/// The chance of each variant of a hop.
constexpr double kSometimes = 0.3;

/// Descends by gradient to a local optimum, disturbs it, and descends again, keeping the better:
/// monotonic basin hopping (Leary 2000). Hopping stays near where it began, so it begins from the
/// best of several descents, and begins anew when it has stalled. A migrant that beats all that
/// the island has seen is polished, and hopped from, once its loyalty is spent.
class Polish final : public Algorithm {
 public:
  using Settings = PolishSettings;

  Polish(const Settings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), descent_(problem, settings.memory) {
    if (settings.lattices > 0) lattices_.emplace(problem, settings.irregular);
    if (settings.sketch > 0) sketch_.emplace(problem, settings.sketch);
    if (settings.relocation > 0) relocation_.emplace(problem, settings.places);
  }

  void step(Evaluator& evaluator, Random& random) override {
    if (stage_ == Stage::descent && descent_is_over()) begin_next(random);
    if (stage_ == Stage::lattices && lattices_) {
      lattices_->advance(evaluator, random);
      if (lattices_->tried() < settings_.lattices) return;
      const Solution& start = lattices_->best();
      descend(start.failed() ? problem_.random_design(random) : start.design,
              drawn_widening(random));
      lattices_->forget();
    } else if (stage_ == Stage::sketch && sketch_) {
      sketch_->advance(evaluator, random);
      if (!sketch_->is_busy()) descend(sketch_->design());
    } else if (stage_ == Stage::relocation && relocation_) {
      relocation_->advance(evaluator, random);
      if (!relocation_->is_busy()) descend(relocation_->current().design);
    } else {
      descent_.advance(evaluator, random);
      if (descent_.widening() == 1) note(descent_.current());
    }
  }

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    if (settings_.crossover == 0) return best_of({&best_, 1}, count);
    // The best is soon the same everywhere, and only the base has regions that the others lack.
    return best_of(std::vector{best_, base_}, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    const bool donates = settings_.crossover > 0 && arrivals_.note(migrant.design);
    if (donates) donor_ = migrant.design;
    if (!better(migrant, best_)) return donates;
    best_ = migrant;
    has_migrant_ = true;
    if (settings_.loyalty == 0) adopt_best();
    return true;
  }

  /// The remembered steps and changes, their copy as one basis, and that basis for about one limit
  /// a variable. A sketch's table is under 1 MB.
  [[nodiscard]] double memory() const override {
    return static_cast<double>(sizeof(double) * problem_.variables().size() * 6 * settings_.memory);
  }

  void state(Archive& archive) override {
    archive.field("descent", descent_);
    archive.field("base", base_);
    archive.field("best", best_);
    archive.field("has_migrant", has_migrant_);
    archive.field("starts", starts_);
    archive.field("failed_hops", failed_hops_);
    if (!archive.holds("stage")) return;
    archive.field("stage", stage_);
    archive.field("allowance", allowance_);
    archive.field("given_up", given_up_);
    archive.field("donor", donor_);
    archive.field("arrivals", arrivals_);
    if (lattices_) archive.field("lattices", *lattices_);
    if (sketch_) archive.field("sketch", *sketch_);
    if (relocation_) archive.field("relocation", *relocation_);
  }

 private:
  enum class Stage { descent, lattices, sketch, relocation };

  void note(const Solution& found) {
    if (!better(found, base_)) return;
    allowance_ = 0;
    const double gain = base_.failed() ? HUGE_VAL : base_.costs[0] - found.costs[0];
    if (gain - given_up_ > settings_.tolerance * std::abs(found.costs[0])) failed_hops_ = 0;
    given_up_ = std::max(0.0, given_up_ - gain);
    base_ = found;
    if (!better(found, best_)) return;
    best_ = found;
    has_migrant_ = false;
  }

  void adopt_best() {
    base_ = best_;
    failed_hops_ = 0;
    given_up_ = allowance_ = 0;
  }

  /// Metropolis's rule, for a hop that has ended below its start.
  void settle_for(const Solution& found) {
    const double allowance = std::exchange(allowance_, 0);
    if (allowance == 0 || !found.feasible() || found.costs[0] >= base_.costs[0] + allowance) return;
    given_up_ += found.costs[0] - base_.costs[0];
    base_ = found;
  }

  [[nodiscard]] bool descent_is_over() const {
    if (descent_.is_stuck()) return true;
    if (descent_.current().failed()) return false;  // It has only just begun.
    const double cost = descent_.current().costs[0];
    const double gain = descent_.recent_gain(kWindow);
    if (descent_.widening() > 1) return gain <= kWidenedTolerance * std::abs(cost);
    return gain <= settings_.tolerance * std::abs(cost) ||
           gain * settings_.patience < cost - base_.costs[0] - allowance_;
  }

  void descend(Design start, double widening = 1) {
    stage_ = Stage::descent;
    descent_.begin(std::move(start), widening);
  }

  void begin_next(Random& random) {
    if (descent_.widening() > 1 && !descent_.current().failed()) {
      return descend(descent_.current().design, std::max(1.0, descent_.widening() / kNarrowing));
    }
    settle_for(descent_.current());
    const bool has_stalled = failed_hops_ >= *settings_.stall;
    if (has_migrant_ && (has_stalled || failed_hops_ >= settings_.loyalty)) {
      has_migrant_ = false;
      adopt_best();
      return descend(base_.design);
    }
    if (has_stalled) {
      base_ = {};
      starts_ = failed_hops_ = 0;
    }
    if (!base_.failed() && starts_ >= settings_.starts) return hop(random);
    ++starts_;
    if (sketch_ && (!lattices_ || starts_ % 2 == 1)) {
      stage_ = Stage::sketch;
      const Design start = problem_.random_design(random);
      if (!random.chance(settings_.mirrored) || !sketch_->begin_mirrored(start, random)) {
        sketch_->begin(start, problem_.layout()->count(), random);
      }
    } else if (lattices_) {
      stage_ = Stage::lattices;
    } else {
      descend(problem_.random_design(random), settings_.widening);
    }
  }

  void hop(Random& random) {
    ++failed_hops_;
    const Layout* layout = problem_.layout();
    if (settings_.heat > 0) {
      const auto parts =
          static_cast<double>(layout != nullptr ? layout->count() : base_.design.size());
      allowance_ =
          -settings_.heat * std::abs(base_.costs[0]) / parts * std::log1p(-random.uniform());
    }
    Design design = base_.design;
    if (layout == nullptr) {
      const std::size_t i = random.index(design.size());
      design[i] = random.uniform(problem_.variables()[i].lower, problem_.variables()[i].upper);
      return descend_repaired(std::move(design), 1, random);
    }
    const double shares = settings_.resketch + settings_.relocation + settings_.crossover;
    const double kind = shares > 0 ? random.uniform() : 1;
    if (sketch_ && kind < settings_.resketch) {
      stage_ = Stage::sketch;
      sketch_->begin(std::move(design), 3 + random.index(layout->count() / 6), random);
    } else if (relocation_ && kind < settings_.resketch + settings_.relocation) {
      stage_ = Stage::relocation;
      relocation_->begin(base_, 1 + random.index(2));
    } else if (kind < shares) {
      Design donor = donor_.empty() || random.chance(kSometimes) ? best_.design : donor_;
      if (donor == design || random.chance(kSometimes)) turn_half(*layout, donor);
      cross_region(*layout, design, donor, random);
      descend_repaired(std::move(design), 1, random);
    } else {
      disturb_points(*layout, design, random);
      const bool widens = settings_.widening > 1 && random.chance(kSometimes);
      descend_repaired(std::move(design), widens ? drawn_widening(random) : 1, random);
    }
  }

  void descend_repaired(Design start, double widening, Random& random) {
    problem_.repair(start, random);
    descend(std::move(start), widening);
  }

  /// Wide wakes may lead a good layout to a better one, or only undo it.
  double drawn_widening(Random& random) const {
    return std::pow(settings_.widening, random.uniform());
  }

  Settings settings_;
  const Problem& problem_;
  Stage stage_ = Stage::descent;
  Descent descent_;
  std::optional<LatticeSearch> lattices_;
  std::optional<PairwiseAnnealer> sketch_;
  std::optional<Relocation> relocation_;
  Solution base_;  ///< What it hops from.
  Solution best_;
  bool has_migrant_ = false;  ///< Whether the best is one that has yet to be polished.
  Design donor_;              ///< The latest new migrant.
  Arrivals arrivals_;
  std::size_t starts_ = 0;
  std::size_t failed_hops_ = 0;
  double allowance_ = 0;  ///< The loss that this hop may bring.
  double given_up_ = 0;   ///< By how much the base is behind the best of its line.
};

}  // namespace

AlgorithmEntry polish_variant(AlgorithmInfo info, const PolishSettings& defaults) {
  return algorithm_entry<Polish>(std::move(info), defaults);
}

AlgorithmEntry polish_entry() {
  return algorithm_entry<Polish>(
      {"polish",
       "Gradient descent that keeps spacing and site, with basin hopping",
       "feasible SQP on L-BFGS (Byrd, Nocedal and Schnabel 1994); basin hopping (Leary 2000)",
       {.gradient = true}});
}

}  // namespace skerry
