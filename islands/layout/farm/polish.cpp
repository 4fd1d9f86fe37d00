#include "layout/farm/polish.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "entries.hpp"
#include "layout/farm/hopper.hpp"
#include "layout/farm/patches.hpp"
#include "layout/farm/trial_descent.hpp"
#include "parts/arrivals.hpp"
#include "parts/lead.hpp"

namespace skerry {
namespace {

/// A line that trails the best by this share of a point's value, times the root of their number,
/// gets half the hops.
constexpr double kTellingGap = 0.007;

/// Descends by gradient to a local optimum, disturbs it, and descends again, keeping the better:
/// monotonic basin hopping (Leary 2000). Hopping stays near where it began, so it begins from the
/// best of several descents, and begins anew when it has stalled. A migrant that beats all that
/// the island has seen is polished, and hopped from, once its loyalty is spent. With `sharing` the
/// island keeps its own line instead, and hops in turn from that and from the best.
class Polish final : public Algorithm {
 public:
  using Settings = PolishSettings;

  Polish(const Settings& settings, const Problem& problem, std::optional<RegionSearch> search = {})
      : settings_(settings),
        problem_(problem),
        hopper_(settings_, problem, std::move(search)),
        trial_(settings_, problem) {
    if (settings.sharing > 0) patches_.emplace(*problem.layout());
  }

  void step(Evaluator& evaluator, Random& random) override {
    if (!hopper_.is_busy() && !trial_.goes_on(origin(), allowance_, best_)) {
      end_trial();
      begin_next(evaluator, random);
    }
    if (hopper_.is_busy()) {
      hopper_.advance(evaluator, random);
      descend_when_ready();
    } else if (trial_.advance(evaluator, random)) {
      note(trial_.current());
    }
    if (patches_) count_work(evaluator);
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
    if (patches_) return true;
    has_migrant_ = true;
    if (settings_.loyalty == 0) adopt_best();
    return true;
  }

  /// The remembered steps and changes, their copy as one basis, and that basis for about one limit
  /// a variable. A sketch's tables are under 2 MB.
  [[nodiscard]] double memory() const override {
    return static_cast<double>(sizeof(double) * problem_.variables().size() * 6 * settings_.memory);
  }

  void state(Archive& archive) override {
    trial_.state(archive);
    archive.field("base", base_);
    archive.field("best", best_);
    archive.field("has_migrant", has_migrant_);
    archive.field("starts", starts_);
    archive.field("failed_hops", failed_hops_);
    if (!archive.holds("stage")) return;
    hopper_.state(archive);
    archive.field("allowance", allowance_);
    archive.field("given_up", given_up_);
    archive.field("donor", donor_);
    archive.field("arrivals", arrivals_);
    if (!patches_) return;
    archive.field("patches", *patches_);
    archive.field("is_sharing", is_sharing_);
    archive.field("shared", shared_);
    archive.field("owed", owed_);
  }

 private:
  /// What the hop in hand must beat.
  [[nodiscard]] const Solution& origin() const { return is_sharing_ ? shared_ : base_; }

  void note(const Solution& found) {
    if (!is_sharing_ && better(found, base_)) {
      allowance_ = 0;
      const double gain = base_.failed() ? HUGE_VAL : base_.costs[0] - found.costs[0];
      if (gain - given_up_ > settings_.tolerance * std::abs(found.costs[0])) failed_hops_ = 0;
      given_up_ = std::max(0.0, given_up_ - gain);
      base_ = found;
    }
    if (!better(found, best_)) return;
    best_ = found;
    has_migrant_ = false;
  }

  void adopt_best() {
    base_ = best_;
    failed_hops_ = 0;
    given_up_ = allowance_ = 0;
  }

  /// A gain on the best is remembered. A hop that has ended below the base meets Metropolis's rule.
  void end_trial() {
    const double allowance = std::exchange(allowance_, 0);
    const Solution& found = trial_.current();
    hopper_.note_end(trial_.is_exact() ? found : Solution());
    if (!trial_.is_exact() || !found.feasible()) return;
    if (is_sharing_ && patches_ && has_paid(found, shared_, settings_.tolerance)) {
      patches_->keep(shared_.design, found.design);
    }
    if (allowance == 0 || found.costs[0] >= base_.costs[0] + allowance) return;
    given_up_ += found.costs[0] - base_.costs[0];
    base_ = found;
  }

  /// An evaluation's price is not known here, and is taken for a gradient's, which most are.
  void count_work(Evaluator& evaluator) {
    const double charged = evaluator.take_charges();
    evaluator.charge(charged);
    const Prices prices = problem_.prices();
    const double seconds = charged + (hopper_.is_busy() ? prices.evaluation : prices.gradient);
    owed_ += seconds * (settings_.sharing - (is_sharing_ ? 1 : 0));
  }

  [[nodiscard]] bool has_stalled() const {
    double haste = 1;
    if (patches_ && base_.feasible()) {
      const double points = std::sqrt(static_cast<double>(problem_.layout()->count()));
      haste += std::pow(lead(best_, base_) / (kTellingGap * std::abs(best_.costs[0]) / points), 2);
    }
    return haste * static_cast<double>(failed_hops_) >= static_cast<double>(*settings_.stall);
  }

  void begin_next(Evaluator& evaluator, Random& random) {
    is_sharing_ = patches_ && owed_ > 0 && !best_.failed();
    if (is_sharing_) return hop_from_best(evaluator, random);
    const bool is_stalled = has_stalled();
    if (has_migrant_ && (is_stalled || failed_hops_ >= settings_.loyalty)) {
      has_migrant_ = false;
      adopt_best();
      evaluator.descend_from(base_);
      return trial_.begin(base_.design, 1, {});
    }
    if (is_stalled) {
      base_ = {};
      starts_ = failed_hops_ = 0;
    }
    if (!base_.failed() && starts_ >= settings_.starts) {
      ++failed_hops_;
      if (settings_.heat > 0) draw_allowance(random);
      evaluator.descend_from(base_);
      hopper_.begin_hop(base_, best_.design, donor_, evaluator, random);
    } else {
      evaluator.start_afresh();
      hopper_.begin_start(++starts_, evaluator, random);
    }
    descend_when_ready();
  }

  void draw_allowance(Random& random) {
    const Layout* layout = problem_.layout();
    const auto parts =
        static_cast<double>(layout != nullptr ? layout->count() : base_.design.size());
    allowance_ = -settings_.heat * std::abs(base_.costs[0]) / parts * std::log1p(-random.uniform());
  }

  void hop_from_best(Evaluator& evaluator, Random& random) {
    shared_ = best_;
    evaluator.descend_from(shared_);
    if (std::optional<Design> merged =
            patches_ ? patches_->replayed_on(shared_.design) : std::nullopt) {
      problem_.repair(*merged, random);
      return trial_.begin(std::move(*merged), 1, shared_);
    }
    hopper_.begin_hop(shared_, shared_.design, donor_, evaluator, random);
    descend_when_ready();
  }

  void descend_when_ready() {
    if (!hopper_.is_busy()) trial_.begin(hopper_.take_design(), hopper_.widening(), origin());
  }

  Settings settings_;
  const Problem& problem_;
  Hopper hopper_;
  TrialDescent trial_;
  Solution base_;  ///< What its own line hops from.
  Solution best_;
  bool has_migrant_ = false;  ///< Whether the best is one that has yet to be polished.
  Design donor_;              ///< The latest new migrant.
  Arrivals arrivals_;
  std::size_t starts_ = 0;
  std::size_t failed_hops_ = 0;
  double allowance_ = 0;  ///< The loss that this hop may bring.
  double given_up_ = 0;   ///< By how much the base is behind the best of its line.

  // With `sharing`.
  std::optional<Patches> patches_;
  bool is_sharing_ = false;  ///< Whether the hop in hand is from `shared_`.
  Solution shared_;          ///< The best when that hop began.
  double owed_ = 0;          ///< Nominal seconds by which such hops are behind their share.
};

}  // namespace

std::unique_ptr<Algorithm> make_region_polish(RegionSearch search, const Problem& problem) {
  // A job does not hold these. Stored runs rely on them, so a change needs a key.
  PolishSettings settings;
  settings.starts = 1;
  settings.stall = 100;
  settings.sketch = 4'000;
  settings.crossover = 0.25;
  settings.heat = 0.002;
  settings.sharing = 0.5;
  settings.coarse = true;
  settings.reshape = true;
  settings.resketch = 0.1;
  Options none;
  settings.resolve(none, problem);
  return std::make_unique<Polish>(settings, problem, std::move(search));
}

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
