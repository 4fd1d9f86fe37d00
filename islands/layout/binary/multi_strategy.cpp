#include "layout/binary/multi_strategy.hpp"

#include <memory>
#include <utility>

#include "entries.hpp"
#include "layout/binary/bde.hpp"
#include "layout/binary/bga.hpp"
#include "layout/binary/bpso.hpp"
#include "layout/binary/sub_site.hpp"
#include "layout/binary/tiling.hpp"
#include "parts/elitist.hpp"
#include "parts/lead.hpp"

namespace skerry {
namespace {

/// Algorithm 2.7 of Neshat's thesis: a tile by symmetric local search and Nelder-Mead, a binary
/// search of where its copies go, in which the best plan has copies rotated after each generation,
/// and then the discrete and the continuous local search. Then it all starts again.
class MultiStrategy final : public Elitist<Algorithm> {
 public:
  using Settings = MultiStrategySettings;

  MultiStrategy(const Settings& settings, const Problem& problem)
      : settings_(settings),
        problem_(problem),
        layout_(*problem.layout()),
        editor_(problem),
        sub_site_(problem, tile_size()),
        tile_editor_(sub_site_),
        builder_(settings.recipe, sub_site_, tile_editor_),
        walk_(settings.walk, layout_, editor_) {}

  void step(Evaluator& evaluator, Random& random) override {
    while (!builder_.is_busy() && !search_ && !walk_.is_busy()) begin_stage(random);
    if (builder_.is_busy()) return builder_.step(evaluator, random);
    if (search_) return search_plans(evaluator, random);
    walk_.step(evaluator, random);
    improve(editor_.current());
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("editor", editor_);
    archive.field("tile_editor", tile_editor_);
    archive.field("builder", builder_);
    archive.field("walk", walk_);
    archive.field("stage", stage_);
    archive.field("tile", tile_);
    archive.field("plans", plans_);
    archive.field("layouts", layouts_);
    archive.field("evaluated", evaluated_);
    archive.field("rotating", rotating_);
    archive.field("best_mosaic", best_mosaic_);
    archive.field("mark", mark_);
    archive.field("stalls", stalls_);
    archive.field("migrant_waits", migrant_waits_);
    if (archive.restoring()) set_tile(tile_);
    if (search_) archive.field("search", *search_);
  }

 private:
  /// What is under way, or has just ended.
  enum class Stage { none, tile, plans, discrete, continuous };

  [[nodiscard]] std::size_t tile_size() const { return std::min(settings_.tile, layout_.count()); }

  void begin_stage(Random& random) {
    if (take_waiting_migrant()) {
      if (!settings_.walks) return begin_plans(cut_tile(best_.design, random));
      editor_.adopt(best_);
      return begin_walk(Stage::discrete, random);
    }
    if (stage_ == Stage::tile) {
      const Solution& tile = tile_editor_.current();
      return begin_plans(tile.failed() ? cut_tile(problem_.random_design(random), random)
                                       : tile.design);
    }
    if (settings_.walks && !editor_.current().failed()) {
      if (stage_ == Stage::plans) return begin_walk(Stage::discrete, random);
      if (stage_ == Stage::discrete || has_paid(editor_.current(), mark_)) {
        return begin_walk(Stage::continuous, random);
      }
    }
    // Only the first tile starts in the thesis's corner, so that later ones differ.
    const Site& sub_site = sub_site_.layout()->site();
    const bool is_first = std::exchange(stage_, Stage::tile) == Stage::none;
    builder_.begin_at(is_first ? sub_site.nearest({sub_site.upper().x, sub_site.lower().y})
                               : sub_site.random_point(random),
                      tile_size());
  }

  /// Keeps one point of a whole layout, at random, and those nearest to it.
  Design cut_tile(Design tile, Random& random) const {
    const Point centre = point_at(tile, random.index(layout_.count()));
    const auto remoteness = [&](std::size_t i) {
      return squared_distance(centre, point_at(tile, i));
    };
    for (std::size_t count = layout_.count(); count > tile_size(); --count) {
      std::size_t farthest = 0;
      for (std::size_t i = 1; i < count; ++i) {
        if (remoteness(i) > remoteness(farthest)) farthest = i;
      }
      layout_.remove_point(tile, farthest);
    }
    return tile;
  }

  void begin_walk(Stage stage, Random& random) {
    stage_ = stage;
    mark_ = editor_.current();
    walk_.begin(stage == Stage::discrete ? Walk::Kind::discrete : Walk::Kind::continuous, random);
  }

  void begin_plans(Design tile) {
    stage_ = Stage::plans;
    set_tile(std::move(tile));
    best_mosaic_ = mark_ = {};
    stalls_ = 0;
  }

  /// An empty tile ends the binary search.
  void set_tile(Design tile) {
    tile_ = std::move(tile);
    search_.reset();
    if (tile_.empty()) return;
    tiling_ = std::make_unique<Tiling>(problem_, tile_);
    const auto make = settings_.search == "bde"   ? make_bde
                      : settings_.search == "bga" ? make_bga
                                                  : make_bpso;
    search_ = make(tiling_->grid(), settings_.population);
  }

  void search_plans(Evaluator& evaluator, Random& random) {
    if (evaluated_ == 0) propose(random);
    const std::size_t count = std::min(evaluator.room(), layouts_.size() - evaluated_);
    const std::span<Solution> rest = std::span(layouts_).subspan(evaluated_);
    evaluator.evaluate(rest.first(count), rest.subspan(count));
    for (const std::size_t end = evaluated_ + count; evaluated_ < end; ++evaluated_) {
      const Solution& layout = layouts_[evaluated_];
      plans_[evaluated_].costs = layout.costs;
      plans_[evaluated_].violation = layout.violation;
      if (better(layout, best_mosaic_)) best_mosaic_ = layout;
    }
    improve(best_mosaic_);
    if (evaluated_ == layouts_.size()) absorb();
  }

  void propose(Random& random) {
    if (rotating_) {
      plans_ = {search_->population()[search_->population().best()]};
      tiling_->rotate(plans_[0].design, random);
    } else {
      const auto draw = [&] { return tiling_->random_plan(random); };
      search_->propose(plans_, draw, random);
    }
    layouts_.clear();
    for (const Solution& plan : plans_) layouts_.push_back({tiling_->lay(plan.design, random), {}});
  }

  void absorb() {
    evaluated_ = 0;
    if (!std::exchange(rotating_, false)) {
      search_->absorb(plans_);
      rotating_ = !best_mosaic_.failed();
      if (rotating_) return;
    } else {
      Population& population = search_->population();
      population.challenge(population.best(), plans_[0]);
      if (mark_.failed() || has_paid(best_mosaic_, mark_, 1e-3)) {
        mark_ = best_mosaic_;
        stalls_ = 0;
        return;
      }
      if (++stalls_ < settings_.patience) return;
    }
    set_tile({});
    editor_.adopt(best_mosaic_);
  }

  Settings settings_;
  const Problem& problem_;
  const Layout& layout_;
  LayoutEditor editor_;
  SubSite sub_site_;
  LayoutEditor tile_editor_;
  Builder builder_;
  Walk walk_;
  Stage stage_ = Stage::none;
  Design tile_;
  std::unique_ptr<Tiling> tiling_;
  std::unique_ptr<BitStringSearch> search_;  ///< Only while there is a tile.
  std::vector<Solution> plans_;
  std::vector<Solution> layouts_;  ///< Laid from the plans.
  std::size_t evaluated_ = 0;
  bool rotating_ = false;
  Solution best_mosaic_;
  Solution mark_;  ///< What the present stage's progress is measured from.
  std::size_t stalls_ = 0;
};

}  // namespace

void MultiStrategySettings::declare(Options& options) {
  if (!walks) {
    options.choice("search", search, {"bde", "bga", "bpso"},
                   {"What searches for the cells that get a copy of the tile."});
  }
  options.number("tile", tile, {1, 1e4}, {"Points in the tile."});
  options.number("population", population, {3, 1e4}, {"Members of the binary search."});
  options.number("patience", patience, {1, 1e9},
                 {"Generations in which the binary search must gain 0.1 % to go on."});
  recipe.declare(options);
  if (walks) walk.declare(options);
}

void MultiStrategySettings::resolve(Options& options, const Problem& problem) const {
  check_grid(walks ? "ms-" + search : "mosaic", problem, options);
}

AlgorithmEntry multi_strategy_variant(const std::string& name, const std::string& summary,
                                      const std::string& part,
                                      const MultiStrategySettings& defaults) {
  return algorithm_entry<MultiStrategy>({.name = name,
                                         .summary = summary,
                                         .source = "Neshat's thesis, " + part,
                                         .needs = {.layout = true, .partial = true}},
                                        defaults);
}

std::vector<AlgorithmEntry> multi_strategy_entries() {
  const auto entry = [](const std::string& search) {
    return multi_strategy_variant("ms-" + search, "A mosaic by " + search + ", then dls and cls",
                                  "algorithm 2.7", {search});
  };
  return {entry("bde"), entry("bga"), entry("bpso")};
}

}  // namespace skerry
