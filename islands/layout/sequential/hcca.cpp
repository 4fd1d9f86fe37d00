#include <utility>

#include "entries.hpp"
#include "general/cooperative/team.hpp"
#include "general/differential/sade.hpp"
#include "general/direct/nelder_mead.hpp"
#include "general/swarm/agwo.hpp"
#include "general/swarm/slpso.hpp"
#include "layout/sequential/place_sampler.hpp"
#include "parts/elitist.hpp"
#include "parts/lead.hpp"
#include "parts/random_places.hpp"
#include "parts/weakest.hpp"

namespace skerry {
namespace {

/// The hybrid cooperative co-evolution algorithm (Neshat's thesis, algorithms 3.7 and 3.8). Points
/// are placed one at a time, and each gets its own variables tuned and its position refined. Then
/// backtracking refines the weakest quarter and tunes all own variables together.
class Hcca final : public Elitist<Algorithm> {
 public:
  struct Settings {
    std::size_t population = 50;
    std::size_t generations = 10;
    std::size_t simplex_evaluations = 25;
    double band = 1.4;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5},
                     {"Members that SLPSO, SaNSDE and AGWO share for the points' own variables."});
      options.number("generations", generations, {1, 1e9}, {"Length of a turn of one of those."});
      options.number("simplex_evaluations", simplex_evaluations, {1, 1e9},
                     {"Length of Nelder-Mead's turn on a position."});
      options.number("band", band, {0, 1000},
                     {"Width of the ring in which the next point is sampled, in spacings."});
    }
  };

  Hcca(const Settings& settings, const Problem& problem)
      : settings_(settings),
        problem_(problem),
        layout_(*problem.layout()),
        editor_(problem),
        sampler_(layout_, editor_),
        team_(problem, {{make_slpso, settings.population},
                        {make_sansde, settings.population},
                        {make_agwo, settings.population},
                        {make_nelder_mead}}),
        contributions_(kTuners) {}

  void step(Evaluator& evaluator, Random& random) override {
    while (!team_.is_busy() && !sampler_.is_busy()) {
      if (stage_ == Stage::start || stage_ == Stage::fill) return draw_layout(evaluator, random);
      begin_stage(evaluator, random);
    }
    if (sampler_.is_busy()) {
      sampler_.step(evaluator, random);
      if (!sampler_.is_busy()) go_on_from(sampler_.best(), Stage::tune);
      return;
    }
    team_.step(evaluator, random);
    if (is_whole()) improve(team_.context());
    if (!team_.is_busy()) end_turn();
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("editor", editor_);
    archive.field("placement", sampler_);
    archive.field("team", team_);
    archive.field("contributions", contributions_);
    archive.field("members", members_);
    archive.field("stage", stage_);
    archive.field("tuner", tuner_);
    archive.field("tuning", tuning_);
    archive.field("has_started", has_started_);
    archive.field("tunings", tunings_);
    archive.field("weakest", weakest_);
    archive.field("before_round", before_round_);
    archive.field("migrant_waits", migrant_waits_);
  }

 private:
  /// What comes next.
  enum class Stage { start, place, fill, tune, refine, rank, backtrack, end_round };
  static constexpr std::size_t kTuners = 3;  ///< Nelder-Mead follows them in the team.

  [[nodiscard]] std::size_t count() const { return layout_.count_of(team_.context().design); }
  [[nodiscard]] bool is_whole() const { return count() == layout_.count(); }
  void go_on_from(const Solution& solution, Stage stage) {
    team_.adopt(solution);
    if (is_whole()) improve(solution);
    stage_ = solution.failed() ? Stage::start : stage;
  }

  /// The first point, or all those for which placement found no room.
  void draw_layout(Evaluator& evaluator, Random& random) {
    const Site& site = layout_.site();
    Solution drawn{team_.context().design, {}};
    if (stage_ == Stage::start) {
      // Only the first layout starts in the thesis's corner, so that later ones differ.
      const Point corner = site.nearest({site.upper().x, site.lower().y});
      const bool is_first = !std::exchange(has_started_, true);
      drawn.design.clear();
      layout_.add_point(drawn.design, is_first ? corner : site.random_point(random));
      members_.clear();
      tunings_ = 0;
    } else {
      fill_at_random(problem_, layout_.count(), drawn.design, random);
    }
    evaluator.evaluate(drawn);
    go_on_from(drawn, Stage::tune);
  }

  void begin_stage(Evaluator& evaluator, Random& random) {
    switch (stage_) {
      case Stage::place:
        editor_.adopt(team_.context());
        sampler_.begin_symmetric(settings_.band, random);
        stage_ = Stage::fill;
        return;
      case Stage::tune:
        tune(count() - 1, 1, random);
        // Each optimiser has a turn on the first point.
        if (!tuning_ || tunings_ >= kTuners) stage_ = Stage::refine;
        return;
      case Stage::refine:
        if (count() > 1) refine(count() - 1, random);
        stage_ = is_whole() ? Stage::rank : Stage::place;
        return;
      case Stage::rank:
        before_round_ = team_.context();
        editor_.adopt(before_round_);
        weakest_ = weakest_quarter(editor_, evaluator, random);
        stage_ = Stage::backtrack;
        return;
      case Stage::backtrack:
        return backtrack(random);
      default:
        return end_round();
    }
  }

  /// A turn on the own variables of `points` points from `first` on.
  void tune(std::size_t first, std::size_t points, Random& random) {
    const std::size_t size = points * layout_.own_variables();
    if (size == 0) return;
    // What suited one point is a start for all. An optimiser that has just restarted leaves some
    // members empty, and the team draws those.
    std::erase(members_, Design());
    for (Design& member : members_) {
      for (std::size_t j = 0; member.size() < size; ++j) member.push_back(member[j]);
    }
    tuner_ = tunings_ < kTuners ? tunings_ : contributions_.greatest(tuner_);
    ++tunings_;
    tuning_ = true;
    team_.begin({tuner_, run_of(layout_.own_start(team_.context().design, first), size),
                 settings_.generations * settings_.population},
                std::exchange(members_, {}), random);
  }

  void refine(std::size_t point, Random& random) {
    team_.begin({kTuners, run_of(2 * point, 2), settings_.simplex_evaluations}, {}, random);
  }

  void end_turn() {
    if (!std::exchange(tuning_, false)) return;
    members_ = team_.take_members();
    contributions_.note(tuner_, team_.improvement());
  }

  void backtrack(Random& random) {
    if (weakest_.empty()) {
      stage_ = Stage::end_round;
      return tune(0, count(), random);
    }
    refine(weakest_.front(), random);
    weakest_.erase(weakest_.begin());
  }

  /// The thesis ends here. Backtracking goes on while it pays.
  void end_round() {
    stage_ = has_paid(team_.context(), before_round_) ? Stage::rank : Stage::start;
    if (take_waiting_migrant()) go_on_from(best_, Stage::rank);
  }

  Settings settings_;
  const Problem& problem_;
  const Layout& layout_;
  LayoutEditor editor_;  ///< For placing and ranking.
  PlaceSampler sampler_;
  Team team_;
  Contributions contributions_;
  std::vector<Design> members_;
  Stage stage_ = Stage::start;
  std::size_t tuner_ = 0;
  bool tuning_ = false;
  bool has_started_ = false;
  std::size_t tunings_ = 0;  ///< Since this layout was started.
  std::vector<std::size_t> weakest_;
  Solution before_round_;
};

}  // namespace

AlgorithmEntry hcca_entry() {
  return algorithm_entry<Hcca>(
      {.name = "hcca",
       .summary = "Places points one at a time, tunes each by co-evolution, then backtracks",
       .source = "Neshat's thesis, algorithms 3.7 and 3.8",
       .needs = {.layout = true, .partial = true}});
}

}  // namespace skerry
