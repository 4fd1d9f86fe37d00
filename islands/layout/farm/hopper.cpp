#include "layout/farm/hopper.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "layout/farm/hops.hpp"

namespace skerry {
namespace {

/// The chance of each variant of a hop.
constexpr double kSometimes = 0.3;

}  // namespace

Hopper::Hopper(const PolishSettings& settings, const Problem& problem,
               std::optional<RegionSearch> search)
    : settings_(settings), problem_(problem), search_(std::move(search)) {
  using Source = PairTable::Source;
  if (settings.lattices > 0) lattices_.emplace(problem, settings.kinds);
  if (settings.sketch > 0)
    sketch_.emplace(problem, settings.sketch,
                    settings.reshape ? Source::together : Source::one_by_one);
  if (settings.relocation > 0) relocation_.emplace(problem, settings.places);
}

void Hopper::begin_start(std::size_t number, Evaluator& evaluator, Random& random) {
  if (sketch_ && (!lattices_ || number % 2 == 1)) {
    stage_ = Stage::sketch;
    if (settings_.reshape) reshape_table(sketch_->table(), evaluator, random);
    const Design start = problem_.random_design(random);
    if (!random.chance(settings_.mirrored) || !sketch_->begin_mirrored(start, random)) {
      sketch_->begin(start, problem_.layout()->count(), random);
    }
  } else if (lattices_) {
    stage_ = Stage::lattices;
  } else {
    finish(problem_.random_design(random), settings_.widening);
  }
}

void Hopper::reshape_table(PairTable& table, Evaluator& evaluator, Random& random) {
  if (best_shape_.empty()) {
    tried_shape_ = {random.uniform(0.4, 1), random.uniform(0, 0.4)};
  } else {
    tried_shape_ = {std::clamp(best_shape_[0] + 0.2 * random.normal(), 0.0, 1.0),
                    std::clamp(best_shape_[1] + 0.1 * random.normal(), -0.5, 1.0)};
  }
  evaluator.charge(table.reshape({tried_shape_[0], tried_shape_[1]}));
}

void Hopper::note_end(const Solution& found) {
  std::vector<double> shape = std::exchange(tried_shape_, {});
  if (shape.empty() || !found.feasible() || found.costs[0] >= best_start_) return;
  best_shape_ = std::move(shape);
  best_start_ = found.costs[0];
}

void Hopper::begin_hop(const Solution& base, const Design& best, const Design& donor,
                       Evaluator& evaluator, Random& random) {
  const Layout* layout = problem_.layout();
  Design design = base.design;
  if (layout == nullptr) {
    const std::size_t i = random.index(design.size());
    design[i] = random.uniform(problem_.variables()[i].lower, problem_.variables()[i].upper);
    return finish_repaired(std::move(design), 1, random);
  }
  const double shares = settings_.resketch + settings_.relocation + settings_.crossover;
  const double draw = shares > 0 ? random.uniform() : 1;
  if (sketch_ && draw < settings_.resketch) {
    stage_ = Stage::sketch;
    sketch_->begin(std::move(design), 3 + random.index(layout->count() / 6), random);
  } else if (relocation_ && draw < settings_.resketch + settings_.relocation) {
    stage_ = Stage::relocation;
    relocation_->begin(base, 1 + random.index(2));
  } else if (draw < shares) {
    Design given = donor.empty() || random.chance(kSometimes) ? best : donor;
    if (given == design || random.chance(kSometimes)) turn_half(*layout, given);
    cross_region(*layout, design, given, random);
    finish_repaired(std::move(design), 1, random);
  } else if (search_ && sketch_ && sketch_->table().is_paid()) {
    evaluator.charge(search_->rebuild(design, sketch_->table(), random));
    finish_repaired(std::move(design), 1, random);
  } else {
    disturb_points(*layout, design, random);
    const bool widens = settings_.widening > 1 && random.chance(kSometimes);
    finish_repaired(std::move(design), widens ? drawn_widening(random) : 1, random);
  }
}

void Hopper::advance(Evaluator& evaluator, Random& random) {
  if (stage_ == Stage::lattices && lattices_) {
    lattices_->advance(evaluator, random);
    if (lattices_->tried() < settings_.lattices) return;
    const Solution& start = lattices_->best();
    finish(start.failed() ? problem_.random_design(random) : start.design, drawn_widening(random));
    lattices_->forget();
  } else if (stage_ == Stage::sketch && sketch_) {
    sketch_->advance(evaluator, random);
    if (!sketch_->is_busy()) finish(sketch_->design());
  } else if (relocation_) {
    relocation_->advance(evaluator, random);
    if (!relocation_->is_busy()) finish(relocation_->current().design);
  }
}

void Hopper::finish(Design design, double widening) {
  stage_ = Stage::done;
  design_ = std::move(design);
  widening_ = widening;
}

void Hopper::finish_repaired(Design design, double widening, Random& random) {
  problem_.repair(design, random);
  finish(std::move(design), widening);
}

/// Wide wakes may lead a good layout to a better one, or only undo it.
double Hopper::drawn_widening(Random& random) const {
  return std::pow(settings_.widening, random.uniform());
}

void Hopper::state(Archive& archive) {
  archive.field("stage", stage_);
  if (lattices_) archive.field("lattices", *lattices_);
  if (sketch_) archive.field("sketch", *sketch_);
  if (relocation_) archive.field("relocation", *relocation_);
  if (!settings_.reshape) return;
  archive.field("tried_shape", tried_shape_);
  archive.field("best_shape", best_shape_);
  archive.field("best_start", best_start_);
}

}  // namespace skerry
