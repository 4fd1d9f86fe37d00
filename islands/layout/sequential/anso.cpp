#include <algorithm>
#include <utility>

#include "entries.hpp"
#include "layout/sequential/place_sampler.hpp"
#include "layout/sequential/surrogate.hpp"
#include "parts/elitist.hpp"
#include "parts/lead.hpp"
#include "parts/linear_decay.hpp"
#include "parts/random_places.hpp"

namespace skerry {
namespace {

/// In spacings: the 10 m of equation 2.15.
constexpr double kFirstDeviation = 0.2;

/// Each point's chance to be moved in backtracking, from what it yields (equation 2.16).
std::vector<double> move_chances(std::vector<double> shares) {
  const auto [least, most] = std::ranges::minmax(shares);
  const auto count = static_cast<double>(shares.size());
  for (double& share : shares) {
    const double weakness = most > least ? (most - share) / (most - least) : 0;
    share = (least > 0 ? most / share : 1) / count + 0.1 * weakness;
  }
  return shares;
}

/// Adaptive neuro-surrogate optimisation (Neshat's thesis, algorithm 2.6). A step must evaluate,
/// and should be short, so each wolf trains beside one of the last samples before an estimate.
class Anso final : public Elitist<Algorithm> {
 public:
  struct Settings {
    std::size_t directions = 120;
    double band = 0.4;
    std::size_t estimated = 1;
    std::size_t backtracking = 100;
    Surrogate::Settings surrogate{};

    void declare(Options& options) {
      options.number("directions", directions, {8, 3600}, {"Samples around the last point."});
      options.number("band", band, {0, 1000}, {"Width of the ring that they lie in, in spacings."});
      options.number("estimated", estimated, {0, 1000},
                     {"Points that the LSTM places after each that the model has placed."});
      options.number("backtracking", backtracking, {1, 1e6},
                     {"Evaluations in a round of backtracking, for each point."});
      surrogate.declare(options);
    }

    static void resolve(Options& options, const Problem& problem) {
      require_spacing(options, problem);
    }
  };

  Anso(const Settings& settings, const Problem& problem)
      : settings_(settings),
        problem_(problem),
        layout_(*problem.layout()),
        editor_(problem),
        sampler_(layout_, editor_,
                 {settings.directions, 180 / static_cast<double>(settings.directions)}),
        surrogate_(settings.surrogate, editor_, layout_.spacing()) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (sampler_.is_busy()) {
      sample(evaluator, random);
    } else if (editor_.current().failed() || editor_.count() == layout_.count()) {
      revise_or_restart(evaluator, random);
    } else {
      place_next(evaluator, random);
    }
    if (editor_.count() == layout_.count()) improve(editor_.current());
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("editor", editor_);
    archive.field("placement", sampler_);
    archive.field("surrogate", surrogate_);
    archive.field("is_trained", is_trained_);
    archive.field("before_round", before_round_);
    archive.field("moves_left", moves_left_);
    archive.field("chances", chances_);
    archive.field("has_started", has_started_);
    archive.field("migrant_waits", migrant_waits_);
  }

 private:
  /// Counting from 0. The model places the second and third points, and then takes turns.
  [[nodiscard]] bool is_estimated(std::size_t point) const {
    return point > 2 && point < layout_.count() && (point - 2) % (settings_.estimated + 1) != 0 &&
           surrogate_.has_enough_records();
  }

  void place_next(Evaluator& evaluator, Random& random) {
    sampler_.begin_symmetric(settings_.band, random);
    if (!sampler_.is_busy()) {
      Design design = editor_.current().design;
      fill_at_random(problem_, layout_.count(), design, random);
      return editor_.start(std::move(design), evaluator);
    }
    if (is_estimated(editor_.count())) {
      if (!std::exchange(is_trained_, true)) evaluator.charge(surrogate_.retrain(random));
      sampler_.keep_most_promising([&](Point place) { return surrogate_.estimate(place); });
    } else {
      is_trained_ = false;
    }
    sample(evaluator, random);
  }

  void sample(Evaluator& evaluator, Random& random) {
    const std::size_t point = editor_.count();
    if (!is_trained_ && is_estimated(point + 1) && sampler_.left() <= surrogate_.trials()) {
      evaluator.charge(surrogate_.tune(random));
    }
    const Solution& trial = sampler_.step(evaluator, random);
    if (!trial.failed() && settings_.estimated > 0) {
      surrogate_.record(point_at(trial.design, point), editor_.current().costs[0] - trial.costs[0]);
    }
    if (!sampler_.is_busy()) editor_.adopt(sampler_.best());
  }

  /// Rounds of backtracking repeat while they pay, and are how migrants are used.
  void revise_or_restart(Evaluator& evaluator, Random& random) {
    if (moves_left_ == 0) {
      const Solution before = std::exchange(before_round_, {});
      if (take_waiting_migrant()) {
        editor_.adopt(best_);
      } else if (editor_.current().failed() ||
                 (!before.failed() && !has_paid(editor_.current(), before))) {
        return restart(evaluator, random);
      }
      before_round_ = editor_.current();
      moves_left_ = settings_.backtracking * layout_.count();
      chances_.clear();
    }
    backtrack(evaluator, random);
  }

  /// From the south-east corner (line 10), unless that may be why the last layout failed.
  void restart(Evaluator& evaluator, Random& random) {
    const Site& site = layout_.site();
    const bool has_failed = std::exchange(has_started_, true) && editor_.current().failed();
    Design lone;
    layout_.add_point(lone, has_failed ? site.random_point(random)
                                       : site.nearest({site.upper().x, site.lower().y}));
    editor_.start(std::move(lone), evaluator);
  }

  /// One step of the (1+1)EA of section 2.3.8.1.5.
  void backtrack(Evaluator& evaluator, Random& random) {
    if (chances_.empty()) chances_ = move_chances(editor_.shares(evaluator));
    const std::size_t moves = settings_.backtracking * layout_.count();
    const double deviation =
        kFirstDeviation * layout_.spacing() * linear_decay(moves - moves_left_--, moves);
    Solution trial{editor_.current().design, {}};
    for (bool has_moved = false; !has_moved;) {
      for (std::size_t i = 0; i < chances_.size(); ++i) {
        if (!random.chance(chances_[i])) continue;
        trial.design[2 * i] += deviation * random.normal();
        trial.design[2 * i + 1] += deviation * random.normal();
        has_moved = true;
      }
    }
    problem_.repair(trial.design, random);
    evaluator.evaluate(trial);
    if (!better(trial, editor_.current())) return;
    editor_.adopt(trial);
    chances_.clear();
  }

  Settings settings_;
  const Problem& problem_;
  const Layout& layout_;
  LayoutEditor editor_;
  PlaceSampler sampler_;
  Surrogate surrogate_;
  bool is_trained_ = false;  ///< Since the model last placed a point.
  Solution before_round_;    ///< Failed until the layout has begun a round of backtracking.
  std::size_t moves_left_ = 0;
  std::vector<double> chances_;  ///< Empty when they are out of date.
  bool has_started_ = false;
};

}  // namespace

AlgorithmEntry anso_entry() {
  return algorithm_entry<Anso>(
      {.name = "anso",
       .summary = "Places points in turn, every other one by an LSTM's estimates, then backtracks",
       .source = "Neshat's thesis, algorithm 2.6",
       .needs = {.layout = true, .partial = true}});
}

}  // namespace skerry
