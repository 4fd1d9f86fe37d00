#include "layout/sequential/builder.hpp"

#include <utility>

#include "parts/geometry.hpp"
#include "parts/lead.hpp"
#include "parts/random_places.hpp"

namespace skerry {
namespace {

/// Algorithm 3.4's 0.01 %.
constexpr double kWorthwhile = 1e-4;

}  // namespace

void Recipe::declare(Options& options) {
  if (has_row()) {
    options.number("row_samples", row_samples, {1, 1e5},
                   {"Places tried for each point of the first row."});
  }
  if (sampling == Sampling::symmetric) {
    options.number("band", band, {0, 1000},
                   {"Width of the ring in which the next point is sampled, in spacings."});
  } else if (sampling != Sampling::row_apart) {
    options.number("samples", samples, {1, 1e5}, {"Places tried for each point."});
    if (sampling != Sampling::uniform) {
      options.number("deviation", deviation, {0.1, 1000},
                     {has_sector() ? "Of offsets from the last point if the sector is full, in "
                                     "spacings."
                                   : "Of offsets from the last point, in spacings."});
    }
  }
  options.number("evaluations", evaluations, {0, 1e9},
                 {"The most that the local search spends on a point's position."});
  options.number("own_evaluations", own_evaluations, {0, 1e9},
                 {"Length of Nelder-Mead's turn on a point's own variables."});
}

Builder::Builder(const Recipe& recipe, const Problem& problem, LayoutEditor& editor)
    : recipe_(recipe),
      problem_(problem),
      layout_(*problem.layout()),
      editor_(editor),
      sampler_(layout_, editor),
      search_(problem, editor) {}

void Builder::begin(Design start, std::size_t count, const Sector& sector) {
  in_first_row_ = recipe_.has_row() && layout_.count_of(start) == 1;
  start_ = std::move(start);
  count_ = count;
  sector_ = sector;
  stage_ = Stage::start;
}

void Builder::begin_at(Point first, std::size_t count, const Sector& sector) {
  Design lone;
  layout_.add_point(lone, first);
  tuning_pays_ = refining_pays_ = true;
  begin(std::move(lone), count, sector);
}

void Builder::step(Evaluator& evaluator, Random& random) {
  if (stage_ == Stage::start) {
    editor_.start(std::exchange(start_, {}), evaluator);
  } else if (stage_ == Stage::place) {
    sampler_.step(evaluator, random);
    if (sampler_.is_busy()) return;
    editor_.adopt(sampler_.best());
  } else {
    search_.step(evaluator, random);
    if (stage_ == Stage::refine && yields_enough()) search_.stop();
    if (search_.is_busy()) return;
    (stage_ == Stage::tune ? tuning_pays_ : refining_pays_) =
        has_paid(editor_.current(), before_turn_, kWorthwhile);
  }
  if (editor_.current().failed()) {
    stage_ = Stage::done;
    return;
  }
  advance(random);
}

/// From a stage that has ended to the next that has an evaluation to make.
void Builder::advance(Random& random) {
  if (stage_ == Stage::start) tunes_ = editor_.count() == 1;
  if (stage_ == Stage::place) refine(random);
  if (stage_ != Stage::tune && !search_.is_busy()) tune(random);
  if (!search_.is_busy()) place(random);
}

void Builder::refine(Random& random) {
  stage_ = Stage::refine;
  tunes_ = recipe_.tuning == Recipe::Tuning::each;
  if (recipe_.tuning == Recipe::Tuning::by_gain && layout_.own_variables() > 0) {
    tunes_ = tuning_pays_ || (!refining_pays_ && random.chance(0.5));
    if (tunes_) return;
  }
  if (in_first_row_ || yields_enough()) return;
  before_turn_ = editor_.current();
  search_.begin(
      {editor_.count() - 1, PointSearch::Part::position, recipe_.evaluations, recipe_.solver},
      random);
}

/// The iterative (1+1)EA is content once a point adds what it would yield alone (section 2.1.5.2).
bool Builder::yields_enough() const {
  return recipe_.solver == Solver::mutation && lone_cost_ < 0 &&
         editor_.current().costs[0] - cost_before_ <= lone_cost_;
}

void Builder::tune(Random& random) {
  stage_ = Stage::tune;
  if (!tunes_) return;
  before_turn_ = editor_.current();
  search_.begin({editor_.count() - 1, PointSearch::Part::own, recipe_.own_evaluations}, random);
}

void Builder::sample_sector(std::size_t samples, bool both_sides, Random& random) {
  const Point last = editor_.point(editor_.count() - 1);
  sampler_.begin(samples, [&] {
    const double side = both_sides && random.chance(0.5) ? 180 : 0;
    const double degrees = side + random.uniform(sector_.from, sector_.to);
    return towards(last, radians(degrees), layout_.spacing() * random.uniform(1, sector_.reach));
  });
}

/// Each way of sampling is tried if those before it found no free place.
void Builder::place(Random& random) {
  using Sampling = Recipe::Sampling;
  stage_ = editor_.count() < count_ ? Stage::place : Stage::done;
  if (stage_ == Stage::done) return;
  cost_before_ = editor_.current().costs[0];
  if (editor_.count() == 1) lone_cost_ = cost_before_;

  if (in_first_row_) sample_sector(recipe_.row_samples, false, random);
  in_first_row_ = sampler_.is_busy();
  if (in_first_row_) return;
  if (recipe_.sampling == Sampling::symmetric) {
    sampler_.begin_symmetric(recipe_.band, random);
  } else if (recipe_.sampling == Sampling::row_apart) {
    sampler_.begin_farthest(random);
  } else if (recipe_.sampling == Sampling::uniform) {
    sampler_.begin_anywhere(recipe_.samples, random);
  } else {
    if (recipe_.has_sector()) sample_sector(recipe_.samples, true, random);
    if (sampler_.is_busy()) return;
    const Point last = editor_.point(editor_.count() - 1);
    const double deviation = recipe_.deviation * layout_.spacing();
    sampler_.begin(recipe_.samples, [&] {
      return Point{last.x + deviation * random.normal(), last.y + deviation * random.normal()};
    });
    if (!sampler_.is_busy()) sampler_.begin_anywhere(recipe_.samples, random);
  }
  if (sampler_.is_busy()) return;
  start_ = editor_.current().design;
  fill_at_random(problem_, count_, start_, random);
  stage_ = Stage::start;
}

void Builder::state(Archive& archive) {
  archive.field("placement", sampler_);
  archive.field("search", search_);
  archive.field("stage", stage_);
  archive.field("start", start_);
  archive.field("count", count_);
  archive.field("sector", sector_);
  archive.field("in_first_row", in_first_row_);
  archive.field("lone_cost", lone_cost_);
  archive.field("cost_before", cost_before_);
  archive.field("before_turn", before_turn_);
  archive.field("tuning_pays", tuning_pays_);
  archive.field("refining_pays", refining_pays_);
  archive.field("tunes", tunes_);
}

}  // namespace skerry
