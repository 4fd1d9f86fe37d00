#include <algorithm>
#include <cmath>

#include "entries.hpp"
#include "layout/gecco2015/entrant.hpp"
#include "layout/gecco2015/score_cache.hpp"
#include "layout/gecco2015/sequence_model.hpp"
#include "parts/geometry.hpp"

namespace skerry {
namespace {

/// Cells to a spacing: the paper's are a tenth of a rotor's radius, and its spacing is eight radii.
constexpr std::int64_t kSpacingCells = 80;

/// X, Y and S of section 3.3.1, in cells.
struct Rows {
  std::int64_t pitch = kSpacingCells;
  std::int64_t gap = kSpacingCells;
  std::int64_t shift = 0;  ///< Of each row against the one before.

  /// Each is below 2^20, since `safe_spacing` limits the cells to a side.
  [[nodiscard]] std::int64_t key() const { return (pitch * 0x100000 + gap) * 0x100000 + shift; }

  void state(Archive& archive) {
    archive.field("pitch", pitch);
    archive.field("gap", gap);
    archive.field("shift", shift);
  }
};

std::int64_t cells_within(double metres, double cell) {
  return static_cast<std::int64_t>(metres / cell) + 1;
}

/// Algorithm 2. What a shift pushes over the eastern edge comes back in the west.
Design points_of(const Rows& rows, const Site& site, double cell, std::size_t most) {
  const Point corner = site.lower();
  const std::int64_t columns = cells_within(site.upper().x - corner.x, cell);
  const std::int64_t lines = cells_within(site.upper().y - corner.y, cell);
  Design points;
  for (std::int64_t j = 0; j < lines; j += rows.gap) {
    const std::int64_t shift = j / rows.gap * rows.shift % columns;
    for (std::int64_t i = 0; i < columns; i += rows.pitch) {
      const bool crowds_first = i + shift >= columns && columns - i < kSpacingCells;
      const Point point{corner.x + cell * static_cast<double>((i + shift) % columns),
                        corner.y + cell * static_cast<double>(j)};
      if (crowds_first || !site.contains(point)) continue;
      if (points.size() == 2 * most) return points;
      points.insert(points.end(), {point.x, point.y});
    }
  }
  return points;
}

constexpr std::size_t kHeuristics = 5;
constexpr std::size_t kStepSizes = 3;

/// The low-level heuristics of section 3.3.2. The result may be out of range.
void apply(const SequenceModel::Link& link, Rows& rows, Random& random) {
  const auto change = [&](std::int64_t& value) {
    std::size_t size = 1;
    if (link.setting == 1) size = 1 + random.index(10);
    if (link.setting == 2) size = 10 + random.index(kSpacingCells - 10);
    value += (random.chance(0.5) ? 1 : -1) * static_cast<std::int64_t>(size);
  };
  const auto may_reset = [&](std::int64_t& value, std::int64_t least) {
    if (random.chance(0.3)) value = least;
  };
  switch (link.heuristic) {
    case 0:
      change(rows.pitch);
      return may_reset(rows.shift, 0);
    case 1:
      change(rows.gap);
      return may_reset(rows.shift, 0);
    case 2:
      change(rows.shift);
      may_reset(rows.pitch, kSpacingCells);
      return may_reset(rows.gap, kSpacingCells);
    case 3:
      change(rows.pitch);
      change(rows.gap);
      return may_reset(rows.shift, 0);
    default:
      change(rows.pitch);
      change(rows.gap);
      change(rows.shift);
  }
}

/// The sequence-based selection hyper-heuristic (Kheiri and Keedwell, in Wilson et al. 2018,
/// section 3.3).
class Sshh final : public Entrant<Algorithm> {
 public:
  struct Settings {
    double threshold = 0.01;

    void declare(Options& options) {
      options.number("threshold", threshold, {0, 1},
                     {"A worse layout is accepted within this share of the best value."});
    }
  };

  Sshh(const Settings& settings, const Problem& problem)
      : Entrant(problem),
        threshold_(settings.threshold),
        cell_(safe_spacing(layout_) / kSpacingCells),
        model_(kHeuristics, kStepSizes) {}

  void step(Evaluator& evaluator, Random& random) override {
    // On a tiny site every candidate may be known, and a step must still evaluate.
    constexpr int kMostKnown = 100;
    std::vector<SequenceModel::Link> sequence;
    Rows rows = proposed_;
    for (int known = 0; !std::exchange(has_proposal_, false); ++known) {
      sequence = model_.draw(random);
      rows = current_;
      for (const SequenceModel::Link& link : sequence) {
        apply(link, rows, random);
        rows = in_range(rows);
      }
      const Solution* score = cache_.find(rows.key());
      if (score == nullptr || known == kMostKnown) break;
      judge(rows, *score);
    }

    const Pattern pattern = [&](double stretch, std::size_t most) {
      return points_of(rows, layout_.site(), stretch * cell_, most);
    };
    const std::size_t count = layout_.count();
    Solution solution{design_of(pattern(stretch_to(count, pattern), count), random), {}};
    evaluator.evaluate(solution);
    improve(solution);
    cache_.add(rows.key(), solution);
    if (better(solution, record_)) {
      record_ = score_of(solution);
      model_.reward(sequence);
    }
    judge(rows, solution);
  }

  void state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("model", model_);
    archive.field("current", current_);
    archive.field("current_score", current_score_);
    archive.field("record", record_);
    archive.field("proposed", proposed_);
    archive.field("has_proposal", has_proposal_);
    archive.field("cache", cache_);
  }

 private:
  /// The migrant's lattice, turned so that its more nearly eastward vector is the row.
  void follow_migrant() override {
    const std::optional<Lattice> lattice = lattice_in(best_.design, layout_);
    if (!lattice) return;
    Point row = lattice->first;
    Point other = lattice->second;
    if (std::abs(row.y * other.x) > std::abs(other.y * row.x)) std::swap(row, other);
    const double pitch = std::hypot(row.x, row.y);
    const double across = cross(row, other) / pitch;
    const double along = (row.x * other.x + row.y * other.y) / (across < 0 ? -pitch : pitch);
    const double shift = along - pitch * std::floor(along / pitch);
    const Rows rows = in_range({std::llround(pitch / cell_), std::llround(std::abs(across) / cell_),
                                std::llround(shift / cell_)});
    if (cache_.find(rows.key()) != nullptr) return;
    proposed_ = rows;
    has_proposal_ = true;
  }

  [[nodiscard]] Rows in_range(const Rows& rows) const {
    const Point size = size_of(layout_.site());
    const std::int64_t columns = cells_within(size.x, cell_);
    const std::int64_t lines = cells_within(size.y, cell_);
    return {std::max(kSpacingCells, std::min(rows.pitch, columns)),
            std::max(kSpacingCells, std::min(rows.gap, lines)),
            std::clamp<std::int64_t>(rows.shift, 0, columns)};
  }

  /// Section 3.3.3.
  void judge(const Rows& rows, const Solution& score) {
    if (better(current_score_, score) &&
        (score.violation > record_.violation ||
         score.costs[0] > record_.costs[0] + threshold_ * std::abs(record_.costs[0]))) {
      return;
    }
    current_ = rows;
    current_score_ = score_of(score);
  }

  double threshold_;
  double cell_;  ///< m
  SequenceModel model_;
  Rows current_;
  Solution current_score_;
  Solution record_;  ///< The best score of any rows, which a migrant's may be far beyond.
  Rows proposed_;    ///< To be scored next: the densest rows at first, and later a migrant's.
  bool has_proposal_ = true;
  ScoreCache cache_;
};

}  // namespace

AlgorithmEntry sshh_entry() {
  return algorithm_entry<Sshh>(
      {.name = "sshh",
       .summary = "Sequence-based selection hyper-heuristic on the pitch, gap and shift of rows",
       .source = "Kheiri and Keedwell, in Wilson et al. 2018, section 3.3",
       .needs = {.layout = true},
       .free_count = true});
}

}  // namespace skerry
