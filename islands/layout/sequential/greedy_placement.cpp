#include <algorithm>
#include <cmath>
#include <utility>

#include "entries.hpp"
#include "parts/elitist.hpp"
#include "parts/geometry.hpp"
#include "parts/own_variables.hpp"
#include "parts/random_places.hpp"
#include "skerry/layout_editor.hpp"

namespace skerry {
namespace {

/// Places in nearly square rows, from edge to edge of a site's bounding box.
class Places {
 public:
  Places(const Layout& layout, std::size_t wanted)
      : lower_(layout.site().lower()), upper_(layout.site().upper()) {
    const auto total = static_cast<double>(wanted);
    const double shape = (upper_.x - lower_.x) / std::max(upper_.y - lower_.y, 1e-9);
    const double columns = std::clamp(std::round(std::sqrt(total * shape)), 2.0, total / 2);
    columns_ = static_cast<std::size_t>(columns);
    rows_ = static_cast<std::size_t>(std::round(total / columns));
  }

  [[nodiscard]] std::size_t size() const { return columns_ * rows_; }
  Point operator[](std::size_t i) const {
    return {std::lerp(lower_.x, upper_.x, share(i % columns_, columns_)),
            std::lerp(lower_.y, upper_.y, share(i / columns_, rows_))};
  }

 private:
  static double share(std::size_t line, std::size_t lines) {
    return static_cast<double>(line) / static_cast<double>(lines - 1);
  }

  Point lower_;
  Point upper_;
  std::size_t columns_;
  std::size_t rows_;
};

/// How many values a point's first own variable has, if it is a choice such as a hub height.
std::size_t kinds_of_point(const Problem& problem) {
  if (problem.layout()->own_variables() == 0) return 1;
  return std::max<std::size_t>(own_variable(problem, 0, 0).choices.size(), 1);
}

/// Adds each point at the best free place of a grid (Wang et al. 2018, section V-D). Then it moves
/// each in turn to its best place, and builds a new layout once none moves. A scan tries every
/// place for one point.
class GreedyPlacement final : public Elitist<Algorithm> {
 public:
  struct Settings {
    std::size_t cells_per_point = 64;

    void declare(Options& options) {
      options.number("cells_per_point", cells_per_point, {4, 1e5},
                     {"The grid's size over the site's bounding box, for each point."});
    }
  };

  GreedyPlacement(const Settings& settings, const Problem& problem)
      : problem_(problem),
        layout_(*problem.layout()),
        places_(layout_, settings.cells_per_point * layout_.count()),
        kinds_(kinds_of_point(problem)),
        editor_(problem) {}

  /// Scans with no free place follow each other only until every point has had one.
  void step(Evaluator& evaluator, Random& random) override {
    if (builds_ == 0) begin_build(random);
    // A migrant waits for the layout in hand, or an island that gets many would finish none.
    if (is_whole() && take_waiting_migrant()) go_on_from(best_);
    while (!try_next_place(evaluator)) {
      if (better(leader_, editor_.current())) {
        go_on_from(leader_);
      } else if (!is_whole()) {
        return complete_at_random(evaluator, random);
      } else if (++idle_scans_ < layout_.count()) {
        begin_scan();
      } else {
        begin_build(random);
      }
    }
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("editor", editor_);
    archive.field("leader", leader_);
    archive.field("builds", builds_);
    archive.field("first_place", first_place_);
    archive.field("point", point_);
    archive.field("tried", tried_);
    archive.field("idle_scans", idle_scans_);
    archive.field("has_migrant", migrant_waits_);
  }

 private:
  [[nodiscard]] bool is_whole() const { return editor_.count() == layout_.count(); }

  void begin_build(Random& random) {
    ++builds_;
    first_place_ = random.index(places_.size());
    go_on_from({});
  }

  void go_on_from(const Solution& solution) {
    editor_.adopt(solution);
    idle_scans_ = 0;
    begin_scan();
  }

  void begin_scan() {
    point_ = is_whole() ? (point_ + 1) % layout_.count() : editor_.count();
    tried_ = 0;
    leader_ = {};
  }

  /// One evaluation, or false if the scan is over.
  bool try_next_place(Evaluator& evaluator) {
    // Later builds take any place for their first point, or they would repeat the first build.
    if (builds_ > 1 && editor_.count() == 0 && !leader_.failed()) return false;
    while (tried_ < places_.size() * kinds_) {
      const Point place = places_[(first_place_ + tried_ / kinds_) % places_.size()];
      const std::size_t kind = tried_++ % kinds_;
      if (!editor_.is_free(place, point_)) continue;
      const std::vector<double> own(kinds_ > 1 ? 1 : 0, static_cast<double>(kind));
      const Solution& trial = is_whole() ? editor_.try_move(point_, place, evaluator, own)
                                         : editor_.try_add(place, evaluator, own);
      if (!leads(trial)) return true;
      leader_ = trial;
      if (layout_.count_of(trial.design) == layout_.count()) improve(trial);
      return true;
    }
    return false;
  }

  /// A tie goes to the outer place, which leaves more room for the points to come.
  [[nodiscard]] bool leads(const Solution& trial) const {
    if (better(trial, leader_)) return true;
    if (trial.failed() || better(leader_, trial)) return false;
    const Point centre = centre_of(layout_.site());
    return squared_distance(point_at(trial.design, point_), centre) >
           squared_distance(point_at(leader_.design, point_), centre);
  }

  /// For when the grid has no place left. The repair makes room.
  void complete_at_random(Evaluator& evaluator, Random& random) {
    Design design = editor_.current().design;
    fill_at_random(problem_, layout_.count(), design, random);
    editor_.start(std::move(design), evaluator);
    improve(editor_.current());
    begin_scan();
  }

  const Problem& problem_;
  const Layout& layout_;
  Places places_;
  std::size_t kinds_;
  LayoutEditor editor_;
  Solution leader_;  ///< The best trial of this scan.
  std::size_t builds_ = 0;
  std::size_t first_place_ = 0;  ///< Where this build's scans start.
  std::size_t point_ = 0;        ///< That this scan adds or moves.
  std::size_t tried_ = 0;
  std::size_t idle_scans_ = 0;  ///< In a row, that moved nothing.
};

}  // namespace

AlgorithmEntry greedy_placement_entry() {
  return algorithm_entry<GreedyPlacement>(
      {.name = "greedy-placement",
       .summary = "Adds each point at the best free place of a grid",
       .source = "Chen et al. 2016, as in Wang et al. 2018, section V-D",
       .needs = {.layout = true, .partial = true}});
}

}  // namespace skerry
