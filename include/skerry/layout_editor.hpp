#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "skerry/evaluator.hpp"
#include "skerry/layout.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// A change to one point of a layout, which can be evaluated incrementally.
struct Edit {
  enum class Kind { move, add, remove };

  Kind kind = Kind::move;  ///< A move may change the per-point variables too.
  std::size_t point = 0;   ///< An added point is the last; a removal renumbers the last.
};

/// A problem's cache of one design, the base, from which it scores edits at less than the cost of
/// an evaluation. A score must follow from the base and the edit alone, to the last bit, and not
/// from how the base was reached: a resumed run has only `start` to rebuild the cache with.
class MoveModel {
 public:
  MoveModel() = default;
  MoveModel(const MoveModel&) = delete;
  MoveModel& operator=(const MoveModel&) = delete;
  virtual ~MoveModel() = default;

  /// Makes `design` the base, and scores it as `Problem::evaluate` does.
  virtual double start(std::span<const double> design, std::span<double> objectives) = 0;
  /// Scores `edited`, which is the base after `edit`. The base stays.
  virtual double score(const Edit& edit, std::span<const double> edited,
                       std::span<double> objectives) = 0;
  /// Makes the design that was scored last the base.
  virtual void keep() = 0;
  /// Returns what each point of the base yields, such as its power. More is better.
  virtual std::vector<double> shares() = 0;
};

/// A layout that an algorithm changes one point at a time. It uses the problem's `MoveModel` if
/// there is one, and otherwise evaluates in full. Edits of the same point in a row are cheapest.
///
/// It charges the epoch for what it does, so a step that uses it must make exactly one evaluation.
/// It repairs nothing: ask `is_free` before trying a place.
class LayoutEditor {
 public:
  explicit LayoutEditor(const Problem& problem);

  /// The current solution has no design until `start` or `adopt` is called.
  [[nodiscard]] const Solution& current() const { return current_; }
  [[nodiscard]] std::size_t count() const { return layout_.count_of(current_.design); }
  [[nodiscard]] Point point(std::size_t i) const { return point_at(current_.design, i); }
  /// Says whether point `i` may move to `place`. With `count()` for `i`, it says whether a point
  /// may be added there.
  [[nodiscard]] bool is_free(Point place, std::size_t i) const {
    return layout_.is_free(current_.design, place, i);
  }

  /// Evaluates a design in full, and makes it the current one.
  void start(Design design, Evaluator& evaluator);
  /// Makes a solution that already has its score the current one, with no evaluation.
  void adopt(const Solution& solution);

  // Each `try_` is one evaluation. Its result lasts until the next call, and the current design
  // stays as it is. `own` has the per-point variables, or is empty to leave them unchanged.
  const Solution& try_move(std::size_t i, Point place, Evaluator& evaluator,
                           std::span<const double> own = {});
  /// Scores the current design, which may be empty, with one more point.
  const Solution& try_add(Point place, Evaluator& evaluator, std::span<const double> own = {});
  const Solution& try_remove(std::size_t i, Evaluator& evaluator);
  /// Makes the last trial the current design. Call it in the step that made the trial.
  void keep();

  /// Returns what each point of the current design yields, or zeros if there is no `MoveModel`.
  std::vector<double> shares(Evaluator& evaluator);

  void state(Archive& archive);

 private:
  static constexpr std::size_t kNoPoint = std::numeric_limits<std::uint32_t>::max();

  MoveModel* ready_model(Evaluator& evaluator);
  void copy_edit(const Solution& from, Solution& to) const;
  void drop_trial();
  const Solution& score(const Edit& edit, std::span<const double> own, Evaluator& evaluator);

  const Layout& layout_;
  const Prices prices_;
  const bool has_model_;
  std::unique_ptr<MoveModel> model_;
  bool model_is_stale_ = true;

  Solution current_;
  Solution trial_;  ///< This is the current design with the edit `pending_` made.
  std::optional<Edit> pending_;
  // What the work costs must not depend on whether a resume came between.
  double owed_ = 0;  ///< A new base has yet to be charged these nominal seconds.
  std::size_t lifted_ = kNoPoint;
};

}  // namespace skerry
