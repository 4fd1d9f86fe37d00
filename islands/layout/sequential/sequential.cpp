#include "layout/sequential/sequential.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "layout/sequential/builder.hpp"
#include "parts/elitist.hpp"
#include "parts/geometry.hpp"
#include "parts/lead.hpp"
#include "parts/weakest.hpp"

namespace skerry {
namespace {

/// Builds one layout after another. A revision goes over the weakest quarter of a layout: by
/// backtracking (Neshat's thesis, algorithm 3.5) in the method that has it, and in the others by
/// placing those points anew. Revisions repeat while they pay, and are how migrants are used.
class Sequential final : public Elitist<Algorithm> {
 public:
  using Settings = SequentialSettings;

  Sequential(const Settings& settings, const Problem& problem)
      : settings_(settings),
        layout_(*problem.layout()),
        editor_(problem),
        builder_(settings.recipe, problem, editor_),
        backtracking_(problem, editor_) {
    if (settings.recipe.has_sector() && (settings.sector.empty() || !settings.reach)) {
      survey_.emplace(settings.mesh, layout_, editor_);
    }
  }

  void step(Evaluator& evaluator, Random& random) override {
    if (survey_ && survey_->is_busy()) return survey_->step(evaluator);
    while (!builder_.is_busy() && !backtracking_.is_busy()) {
      if (weakest_.empty()) {
        begin_round(evaluator, random);
      } else {
        backtrack(random);
      }
    }
    if (builder_.is_busy()) {
      builder_.step(evaluator, random);
    } else {
      backtracking_.step(evaluator, random);
    }
    if (is_whole()) improve(editor_.current());
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("editor", editor_);
    if (survey_) archive.field("survey", *survey_);
    archive.field("builder", builder_);
    archive.field("backtracking", backtracking_);
    archive.field("weakest", weakest_);
    archive.field("is_tuned", is_tuned_);
    archive.field("before_round", before_round_);
    archive.field("has_built", has_built_);
    archive.field("migrant_waits", migrant_waits_);
  }

 private:
  [[nodiscard]] bool is_whole() const {
    return editor_.count() == layout_.count() && !editor_.current().failed();
  }

  [[nodiscard]] Sector sector() const {
    Sector chosen = survey_ ? survey_->sector() : Sector();
    if (!settings_.sector.empty())
      chosen = {settings_.sector[0], settings_.sector[1], chosen.reach};
    chosen.reach = settings_.reach.value_or(chosen.reach);
    return chosen;
  }

  /// A row starts in the corner from which it is longest (algorithm 2.5, line 11).
  Point first_point(Random& random) const {
    const Site& site = layout_.site();
    // The usual place may be why the last layout failed.
    if (settings_.start == "random" || (has_built_ && editor_.current().failed())) {
      return site.random_point(random);
    }
    double x = centre_of(site).x;
    if (settings_.start == "corner") {
      const bool runs_east = sector().from + sector().to < 180;
      x = runs_east ? site.lower().x : site.upper().x;
    }
    return site.nearest({x, site.lower().y});
  }

  void begin_round(Evaluator& evaluator, Random& random) {
    const Solution before = std::exchange(before_round_, {});
    if (take_waiting_migrant()) {
      editor_.adopt(best_);
      return revise(evaluator, random);
    }
    if (is_whole() &&
        (before.failed() ? settings_.backtracks : has_paid(editor_.current(), before))) {
      return revise(evaluator, random);
    }
    builder_.begin_at(first_point(random), layout_.count(), sector());
    has_built_ = true;
  }

  void revise(Evaluator& evaluator, Random& random) {
    before_round_ = editor_.current();
    std::vector<std::size_t> weakest = weakest_quarter(editor_, evaluator, random);
    if (settings_.backtracks) {
      weakest_ = std::move(weakest);
      return;
    }
    Design kept = before_round_.design;
    // From the top, because a removal renumbers the last point.
    std::sort(weakest.begin(), weakest.end(), std::greater());
    for (const std::size_t point : weakest) {
      if (layout_.count_of(kept) > 1) layout_.remove_point(kept, point);
    }
    builder_.begin(std::move(kept), layout_.count(), sector());
  }

  void backtrack(Random& random) {
    using Part = PointSearch::Part;
    const Recipe& recipe = settings_.recipe;
    const std::size_t own = layout_.own_variables() > 0 ? recipe.own_evaluations : 0;
    const std::size_t point = weakest_.front();
    if (settings_.joint) {
      backtracking_.begin({point, Part::both, recipe.evaluations + own}, random);
    } else if (!is_tuned_) {
      is_tuned_ = true;
      return backtracking_.begin({point, Part::own, own}, random);
    } else {
      is_tuned_ = false;
      backtracking_.begin({point, Part::position, recipe.evaluations}, random);
    }
    weakest_.erase(weakest_.begin());
  }

  Settings settings_;
  const Layout& layout_;
  LayoutEditor editor_;
  std::optional<PairSurvey> survey_;
  Builder builder_;
  PointSearch backtracking_;
  std::vector<std::size_t> weakest_;  ///< Still to backtrack on.
  bool is_tuned_ = false;  ///< Whether the first of those has had its own variables' turn.
  Solution before_round_;  ///< Failed unless the round is a revision.
  bool has_built_ = false;
};

}  // namespace

void SequentialSettings::declare(Options& options) {
  recipe.declare(options);
  options.choice("start", start, {"south", "corner", "random"},
                 {"Where the first point goes: the middle of the south side, a corner of that "
                  "side, or anywhere."});
  if (backtracks) {
    options.flag("joint", joint,
                 {"Backtrack on position and own variables together, not in turn."});
  }
  if (!recipe.has_sector()) return;
  options.number("bearings", mesh.bearings, {2, 360},
                 {"Directions in half a turn on which the survey scores a pair of points."});
  options.number("distance_step", mesh.distance_step, {0.01, 10},
                 {"Between the survey's distances, in spacings."});
  options.numbers("sector", sector, {0, 180},
                  {"The sector's two sides, in degrees anticlockwise from east.", "surveyed"});
  options.number("reach", reach, {1, 1000}, {"The sector's radius, in spacings.", "surveyed"});
}

void SequentialSettings::resolve(Options& options, const Problem& problem) const {
  require_spacing(options, problem);
  if (!sector.empty() && (sector.size() != 2 || sector[0] > sector[1])) {
    options.fail("sector", "'sector' must be two angles, the smaller first, such as [30, 60]");
  }
}

std::unique_ptr<Algorithm> make_sequential(const SequentialSettings& settings,
                                           const Problem& problem) {
  return std::make_unique<Sequential>(settings, problem);
}

AlgorithmEntry sequential_variant(const char* name, const char* summary, const std::string& part,
                                  const SequentialSettings& defaults) {
  return algorithm_entry<Sequential>({.name = name,
                                      .summary = summary,
                                      .source = "Neshat's thesis, " + part,
                                      .needs = {.layout = true, .partial = true}},
                                     defaults);
}

}  // namespace skerry
