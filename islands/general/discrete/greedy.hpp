#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "skerry/problem.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// The greedy searches of Neshat's thesis (algorithms 7.1 and 7.2), over variables that are all
/// choices. Each round tries every variable one choice up, or one down, and takes the best.
///
/// Upwards, that is the most violation removed for the cost, until the design is feasible.
/// Downwards, it is the most saved while staying feasible: the thesis divides the saving by the
/// change in violation, which between feasible designs is zero.
class GreedyWalk {
 public:
  enum class Course { none, up, down, up_then_down };

  explicit GreedyWalk(const Problem& problem) : problem_(problem) {}

  /// `start` is evaluated.
  void begin(const Solution& start, Course course);
  [[nodiscard]] bool is_walking() const { return course_ != Course::none; }
  [[nodiscard]] const Solution& current() const { return current_; }

  /// A round is cut into batches, so that memory stays linear in the number of variables.
  void propose(std::vector<Solution>& batch);
  void absorb(std::span<const Solution> batch);

  void state(Archive& archive);

 private:
  [[nodiscard]] bool can_move(std::size_t variable) const;
  [[nodiscard]] double merit(const Solution& trial) const;
  void begin_round();

  const Problem& problem_;
  Course course_ = Course::none;
  Solution current_;
  std::size_t next_ = 0;  ///< The first variable that this round has yet to try.
  Solution chosen_;
};

}  // namespace skerry
