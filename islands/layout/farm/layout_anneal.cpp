#include <algorithm>
#include <cmath>

#include "entries.hpp"
#include "layout/farm/cooling.hpp"
#include "layout/farm/hops.hpp"
#include "layout/farm/lattice_search.hpp"
#include "layout/farm/patches.hpp"
#include "parts/elitist.hpp"

namespace skerry {
namespace {

// First guesses, as shares of what a far move costs. The lower ones leave rows standing.
constexpr double kMeltingHeat = 0.2;
constexpr double kLatticeHeat = 0.025;
constexpr double kReheat = 0.01;
constexpr double kRegionHeat = 0.1;

// Of a region that is reheated: its trials for each point in the first round, and its points.
constexpr double kRegionSweeps = 100;
constexpr double kSmallestRegion = 8;
constexpr double kLargestRegion = 40;

/// Rounds of growing length, so that it suits a budget that it does not know. A round cools a new
/// start, and then reheats the best layout that any island has found. The heat of each is drawn
/// around that of the last one that succeeded.
class LayoutAnneal final : public Elitist<Algorithm> {
 public:
  struct Settings {
    std::size_t lattices = 3000;
    LatticeGenes::Kinds kinds;
    std::size_t sweeps = 200;
    double growth = 2;
    bool echoes = true;
    double sharing = 0;

    void declare(Options& options) {
      options.number("lattices", lattices, {0, 1e12},
                     {"Lattices tried for the first round's start; with 0 it is random."});
      kinds.declare(options);
      options.number("sweeps", sweeps, {1, 1e9},
                     {"Trials for each point, in each cooling of the first round."});
      options.number("growth", growth, {1, 10}, {"Each round's length over the last one's."});
      options.number(
          "sharing", sharing, {0, 0.99},
          {"The share of the trials that go to short reheats of one region of the best layout, "
           "whose gains are merged with other islands'."});
      options.formerly("echoes", false);
      options.flag("echoes", echoes,
                   {"Also try places that repeat the offset between two other points."});
    }
  };

  LayoutAnneal(const Settings& settings, const Problem& problem)
      : settings_(settings),
        problem_(problem),
        lattices_(problem, settings.kinds),
        cooling_(problem, settings.echoes),
        patches_(*problem.layout()),
        heats_{settings.lattices > 0 ? kLatticeHeat : kMeltingHeat, kReheat} {}

  void step(Evaluator& evaluator, Random& random) override {
    if (!cooling_.is_busy() && owed_ > 0) {
      if (replay_patch(evaluator, random)) return;
      reheat_region(evaluator, random);
    } else if (!cooling_.is_busy() && std::exchange(reheat_waits_, false)) {
      evaluator.descend_from(best_);
      cool(best_, true, random);
    }
    if (!cooling_.is_busy()) return seek_start(evaluator, random);
    const bool is_regional = !shared_.failed();
    owed_ += settings_.sharing - (is_regional ? 1 : 0);
    if (cooling_.advance(evaluator, random)) {
      if (improve(cooling_.current())) has_gained_ = true;
      if (is_regional && better(cooling_.current(), regional_best_))
        regional_best_ = cooling_.current();
    }
    if (cooling_.is_busy()) return;
    if (is_regional) return end_region();
    if (has_gained_) heats_[is_reheat_ ? 1 : 0] = heat_;
    if (is_reheat_) {
      length_ = std::min(length_ * settings_.growth, 1e6);
    } else if (owed_ > 0) {
      reheat_waits_ = true;
    } else {
      evaluator.descend_from(best_);
      cool(best_, true, random);
    }
  }

  void state(Archive& archive) override {
    archive.field("lattices", lattices_);
    archive.field("cooling", cooling_);
    archive.field("best", best_);
    archive.field("length", length_);
    archive.field("heats", heats_);
    archive.field("heat", heat_);
    archive.field("is_reheat", is_reheat_);
    archive.field("has_gained", has_gained_);
    if (settings_.sharing == 0) return;
    archive.field("patches", patches_);
    archive.field("shared", shared_);
    archive.field("regional_best", regional_best_);
    archive.field("owed", owed_);
    archive.field("reheat_waits", reheat_waits_);
  }

 private:
  void follow_migrant() override {
    // Only at first, when lattices gain most; later they keep the islands different.
    if (length_ == 1 && !cooling_.is_busy()) lattices_.suggest(best_.design);
  }

  void seek_start(Evaluator& evaluator, Random& random) {
    Solution start;
    if (lattices_.tried() == 0) evaluator.start_afresh();
    if (settings_.lattices == 0) {
      start.design = problem_.random_design(random);
      evaluator.evaluate(start);
      improve(start);
    } else {
      lattices_.has_suggestion() ? try_migrants_lattice(evaluator, random)
                                 : lattices_.advance(evaluator, random);
      improve(lattices_.best());
      // A longer lattice search soon stops paying.
      if (lattices_.tried() < scaled(settings_.lattices, std::sqrt(length_))) return;
      start = lattices_.best();
      lattices_.forget();
    }
    if (!start.failed()) cool(start, false, random);
  }

  /// The search continues the migrant's line only if that lattice beats the island's own.
  void try_migrants_lattice(Evaluator& evaluator, Random& random) {
    const Solution own = lattices_.best();
    evaluator.descend_from(best_);
    lattices_.advance(evaluator, random);
    if (!better(lattices_.best(), own)) evaluator.descend_from(own);
  }

  void cool(const Solution& start, bool is_reheat, Random& random) {
    is_reheat_ = is_reheat;
    has_gained_ = false;
    heat_ = std::min(1.0, heats_[is_reheat ? 1 : 0] * std::exp(0.5 * random.normal()));
    cooling_.begin(start,
                   scaled(settings_.sweeps, length_) * problem_.layout()->count_of(start.design),
                   heat_);
  }

  bool replay_patch(Evaluator& evaluator, Random& random) {
    std::optional<Design> design = patches_.replayed_on(best_.design);
    if (!design) return false;
    Solution merged{std::move(*design), {}};
    problem_.repair(merged.design, random);
    evaluator.descend_from(best_);
    evaluator.evaluate(merged);
    improve(merged);
    return true;
  }

  void reheat_region(Evaluator& evaluator, Random& random) {
    regional_best_ = shared_ = best_;
    evaluator.descend_from(shared_);
    const std::size_t count = problem_.layout()->count_of(shared_.design);
    PointList region =
        ranked_from(point_at(shared_.design, random.index(count)), shared_.design, count);
    region.resize(std::min(
        count, static_cast<std::size_t>(kSmallestRegion * std::pow(kLargestRegion / kSmallestRegion,
                                                                   random.uniform()))));
    heat_ = std::min(1.0, kRegionHeat * std::exp(0.7 * random.normal()));
    const std::size_t trials = scaled(region.size(), kRegionSweeps * std::sqrt(length_));
    cooling_.begin(shared_, trials, heat_, std::move(region));
  }

  void end_region() {
    if (better(regional_best_, shared_)) patches_.keep(shared_.design, regional_best_.design);
    regional_best_ = shared_ = {};
  }

  static std::size_t scaled(std::size_t count, double factor) {
    return static_cast<std::size_t>(factor * static_cast<double>(count));
  }

  Settings settings_;
  const Problem& problem_;
  LatticeSearch lattices_;
  Cooling cooling_;
  Patches patches_;
  double length_ = 1;          ///< Of this round over the first.
  std::vector<double> heats_;  ///< That last succeeded, for a new start and for a reheat.
  double heat_ = 0;
  bool is_reheat_ = false;
  bool has_gained_ = false;  ///< Whether this cooling has found a new best.

  // With `sharing`.
  Solution shared_;  ///< The best when the reheat of a region began. At other times it has failed.
  Solution regional_best_;
  double owed_ = 0;  ///< Trials by which such reheats are behind their share.
  bool reheat_waits_ = false;
};

}  // namespace

AlgorithmEntry layout_anneal_entry() {
  return algorithm_entry<LayoutAnneal>(
      {.name = "layout-anneal",
       .summary = "Annealing on single moves from lattices; it sets its own temperatures",
       .source = "skerry",
       .needs = {.layout = true},
       .free_count = true});
}

}  // namespace skerry
