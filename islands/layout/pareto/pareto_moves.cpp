#include <algorithm>

#include "entries.hpp"
#include "layout/pareto/niches.hpp"
#include "layout/pareto/patch.hpp"
#include "layout/pareto/proposals.hpp"
#include "parts/arrivals.hpp"
#include "parts/own_variables.hpp"
#include "skerry/layout_editor.hpp"

namespace skerry {
namespace {

/// Keeps the best layout for each of a few weightings of the objectives, and visits them in turn.
/// A visit tries some whole layouts and then walks by single-point edits. Every trial is offered to
/// every niche. Walks lengthen as the search ages.
class ParetoMoves final : public Algorithm {
 public:
  struct Settings {
    std::size_t niches = 12;
    std::size_t patches = 1500;

    void declare(Options& options) {
      options.number(
          "niches", niches, {1, 1000},
          {"Weightings of the objectives, each with its best layout; one an objective at least."});
      options.number("patches", patches, {1, 1e9},
                     {"Evaluations of lattice patches before the first single-point edit."});
    }

    void resolve(Options& options, const Problem& problem) {
      if (problem.layout() == nullptr)
        options.fail("algorithm", "pareto-moves needs points on a site");
      const std::size_t objectives = problem.objectives().size();
      niches = objectives == 1 ? 1 : std::max(niches, objectives);
    }
  };

  ParetoMoves(const Settings& settings, const Problem& problem)
      : settings_(settings),
        problem_(problem),
        layout_(*problem.layout()),
        layouts_(settings.niches),
        patches_(settings.niches),
        editor_(problem) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (++age_ <= settings_.patches || patches_.holders().empty()) {
      try_patch(evaluator, random);
      layouts_.rescale();
      return;
    }
    if (wholes_left_ == 0 && walked_ == walk_length_) begin_visit();
    if (wholes_left_ > 0) {
      return --wholes_left_ >= kReshapings ? try_patch(evaluator, random)
                                           : try_reshaping(evaluator, random);
    }
    if (walked_++ == 0 && begin_walk(evaluator, random)) return;
    const Solution* trial = try_edit(evaluator, random);
    if (trial == nullptr) return try_reshaping(evaluator, random);
    layouts_.offer(*trial, random);
    if (accepts(*trial)) editor_.keep();
  }

  std::vector<Solution> emigrants(std::size_t count, Random& random) override {
    std::vector<Solution> chosen;
    for (const Solution& holder : layouts_.holders()) {
      if (!holds_design(chosen, holder.design)) chosen.push_back(holder);
    }
    random.shuffle(chosen);
    chosen.resize(std::min(count, chosen.size()));
    return chosen;
  }

  bool immigrate(const Solution& migrant, Random& random) override {
    return layouts_.offer(migrant, random);
  }

  void state(Archive& archive) override {
    archive.field("layouts", layouts_);
    archive.field("patches", patches_);
    archive.field("editor", editor_);
    archive.field("age", age_);
    archive.field("patch_age", patch_age_);
    archive.field("niche", niche_);
    archive.field("wholes_left", wholes_left_);
    archive.field("walk_length", walk_length_);
    archive.field("walked", walked_);
    archive.field("point", point_);
  }

 private:
  static constexpr std::size_t kReshapings = 8;        ///< In a visit.
  static constexpr std::size_t kEditsOfAPoint = 3;     ///< In a row, which is cheapest.
  static constexpr std::size_t kLongWalk = 20;         ///< Edits a point.
  static constexpr std::size_t kLongestWalk = 20'000;  ///< Edits a point.

  static constexpr ValueMutation kMutation{.from = 0.01, .to = 0.5};

  [[nodiscard]] const Solution& holder() const { return layouts_.holders()[niche_]; }

  void begin_visit() {
    layouts_.rescale();
    niche_ = (niche_ + 1) % settings_.niches;
    const std::size_t count = layout_.count_of(holder().design);
    // A round of the niches adds a third to the search's age.
    walk_length_ = std::clamp(age_ / (4 * settings_.niches), 2 * count, kLongestWalk * count);
    walked_ = 0;
    wholes_left_ = kReshapings + walk_length_ / 3;
  }

  /// Returns whether that took an evaluation.
  bool begin_walk(Evaluator& evaluator, Random& random) {
    const bool is_long = walk_length_ >= kLongWalk * layout_.count_of(holder().design);
    if (!is_long || !random.chance(0.25)) {
      editor_.adopt(holder());
      return false;
    }
    // A better patch shows its worth against a polished layout only once it is polished too.
    const std::vector<Solution>& patches = patches_.holders();
    editor_.start(layout_of(patches[layouts_.best_for(niche_, patches)].design, random), evaluator);
    layouts_.offer(editor_.current(), random);
    return true;
  }

  Design layout_of(const PatchGenes& genes, Random& random) const {
    // Variables other than positions come from the niche's best, once there is a feasible one.
    Design design = !layouts_.holders().empty() && holder().feasible()
                        ? holder().design
                        : problem_.random_design(random);
    lay_patch(genes, problem_, design, random);
    problem_.repair(design, random);
    return design;
  }

  void try_patch(Evaluator& evaluator, Random& random) {
    // Patches soon settle on a few directions of rows, so their search starts again and again.
    if (++patch_age_ > 2 * settings_.patches) {
      patch_age_ = 0;
      patches_ = Niches(settings_.niches);
    }
    PatchGenes genes;
    if (patches_.holders().empty() || patch_age_ <= settings_.patches / 4 || random.chance(0.1)) {
      genes = random_patch(random);
    } else {
      genes = patches_.holders()[random.index(settings_.niches)].design;
      mutate_patch(genes, random);
    }
    Solution trial{layout_of(genes, random), {}};
    evaluator.evaluate(trial);
    layouts_.offer(trial, random);
    trial.design = std::move(genes);
    if (patches_.offer(trial, random)) patches_.rescale();
  }

  void try_reshaping(Evaluator& evaluator, Random& random) {
    Solution trial{holder().design, {}};
    const std::size_t j = random.index(trial.design.size());
    if (j < 2 * layout_.count_of(trial.design)) {
      reshape(layout_, trial.design, random);
    } else {
      trial.design[j] = kMutation(problem_.variable_of(trial.design, j), trial.design[j], random);
    }
    problem_.repair(trial.design, random);
    evaluator.evaluate(trial);
    layouts_.offer(trial, random);
  }

  /// Null if there is no room for the edit that was drawn.
  const Solution* try_edit(Evaluator& evaluator, Random& random) {
    const std::size_t count = editor_.count();
    if (walked_ % kEditsOfAPoint == 1 || point_ >= count) point_ = random.index(count);
    if (layout_.counting() == Counting::free && random.chance(0.2)) {
      if (count > 1 && random.chance(0.5)) return &editor_.try_remove(point_, evaluator);
      const auto place = propose_place(layout_, editor_, count, mover_, random);
      if (place && count < layout_.count()) return &editor_.try_add(*place, evaluator);
    }
    if (layout_.own_variables() > 0 && random.chance(0.25)) {
      return &try_own_mutation(problem_, point_, kMutation, editor_, evaluator, random);
    }
    // A point that is hemmed in gives way to another.
    for (int tries = 0; tries < 4; ++tries, point_ = random.index(count)) {
      const auto place = propose_place(layout_, editor_, point_, mover_, random);
      if (place) return &editor_.try_move(point_, *place, evaluator);
    }
    return nullptr;
  }

  [[nodiscard]] bool accepts(const Solution& trial) const {
    const Solution& current = editor_.current();
    if (trial.failed() || trial.violation != current.violation) {
      return trial.violation < current.violation;
    }
    return layouts_.score(niche_, trial) <= layouts_.score(niche_, current);
  }

  Settings settings_;
  const Problem& problem_;
  const Layout& layout_;
  Niches layouts_;
  Niches patches_;  ///< Genes in place of designs, with the scores of their layouts.
  LayoutEditor editor_;
  /// Short cables and small areas are made of points that touch two others.
  Mover mover_{layout_, Mover::Contact::corner};
  std::size_t age_ = 0;        ///< Evaluations.
  std::size_t patch_age_ = 0;  ///< Patches since their search started.
  // The visit.
  std::size_t niche_ = 0;
  std::size_t wholes_left_ = 0;
  std::size_t walk_length_ = 0;
  std::size_t walked_ = 0;
  std::size_t point_ = 0;
};

}  // namespace

AlgorithmEntry pareto_moves_entry() {
  return algorithm_entry<ParetoMoves>(
      {.name = "pareto-moves",
       .summary = "A front of layouts from lattice patches, reshaping and single-point edits",
       .source = "skerry",
       .needs = {.layout = true},
       .multi_objective = true,
       .free_count = true});
}

}  // namespace skerry
