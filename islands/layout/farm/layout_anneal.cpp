#include <algorithm>
#include <cmath>

#include "entries.hpp"
#include "layout/farm/cooling.hpp"
#include "layout/farm/lattice_search.hpp"
#include "parts/elitist.hpp"

namespace skerry {
namespace {

// First guesses, as shares of what a far move costs. The lower ones leave rows standing.
constexpr double kMeltingHeat = 0.2;
constexpr double kLatticeHeat = 0.025;
constexpr double kReheat = 0.01;

/// Rounds of growing length, so that it suits a budget that it does not know. A round cools a new
/// start, and then reheats the best layout that any island has found. The heat of each is drawn
/// around that of the last one that succeeded.
class LayoutAnneal final : public Elitist<Algorithm> {
 public:
  struct Settings {
    std::size_t lattices = 3000;
    double irregular = 0;
    std::size_t sweeps = 200;
    double growth = 2;

    void declare(Options& options) {
      options.number("lattices", lattices, {0, 1e12},
                     {"Lattices tried for the first round's start; with 0 it is random."});
      LatticeGenes::declare_irregular(options, irregular);
      options.number("sweeps", sweeps, {1, 1e9},
                     {"Trials for each point, in each cooling of the first round."});
      options.number("growth", growth, {1, 10}, {"Each round's length over the last one's."});
    }
  };

  LayoutAnneal(const Settings& settings, const Problem& problem)
      : settings_(settings),
        problem_(problem),
        lattices_(problem, settings.irregular),
        cooling_(problem),
        heats_{settings.lattices > 0 ? kLatticeHeat : kMeltingHeat, kReheat} {}

  void step(Evaluator& evaluator, Random& random) override {
    if (!cooling_.is_busy()) return seek_start(evaluator, random);
    if (cooling_.advance(evaluator, random) && improve(cooling_.current())) has_gained_ = true;
    if (cooling_.is_busy()) return;
    if (has_gained_) heats_[is_reheat_ ? 1 : 0] = heat_;
    if (!is_reheat_) return cool(best_, true, random);
    length_ = std::min(length_ * settings_.growth, 1e6);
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
  }

 private:
  void follow_migrant() override {
    // Only at first, when lattices gain most; later they keep the islands different.
    if (length_ == 1 && !cooling_.is_busy()) lattices_.suggest(best_.design);
  }

  void seek_start(Evaluator& evaluator, Random& random) {
    Solution start;
    if (settings_.lattices == 0) {
      start.design = problem_.random_design(random);
      evaluator.evaluate(start);
      improve(start);
    } else {
      lattices_.advance(evaluator, random);
      improve(lattices_.best());
      // A longer lattice search soon stops paying.
      if (lattices_.tried() < scaled(settings_.lattices, std::sqrt(length_))) return;
      start = lattices_.best();
      lattices_.forget();
    }
    if (!start.failed()) cool(start, false, random);
  }

  void cool(const Solution& start, bool is_reheat, Random& random) {
    is_reheat_ = is_reheat;
    has_gained_ = false;
    heat_ = std::min(1.0, heats_[is_reheat ? 1 : 0] * std::exp(0.5 * random.normal()));
    cooling_.begin(start,
                   scaled(settings_.sweeps, length_) * problem_.layout()->count_of(start.design),
                   heat_);
  }

  static std::size_t scaled(std::size_t count, double factor) {
    return static_cast<std::size_t>(factor * static_cast<double>(count));
  }

  Settings settings_;
  const Problem& problem_;
  LatticeSearch lattices_;
  Cooling cooling_;
  double length_ = 1;          ///< Of this round over the first.
  std::vector<double> heats_;  ///< That last succeeded, for a new start and for a reheat.
  double heat_ = 0;
  bool is_reheat_ = false;
  bool has_gained_ = false;  ///< Whether this cooling has found a new best.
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
