#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "skerry/problem.hpp"
#include "water/hydraulics/loop_solver.hpp"

namespace skerry::water {

class Forest;

enum class Goal { cost, resilience };

/// What an unsolved network or a cut-off demand adds to the violation, in the unit of pressure.
constexpr double kUnsolvedViolation = 1e9;
constexpr double kCutOffViolation = 1e4;

/// Turns designs into costs and violations, with whichever solver suits the network.
class Scorer {
 public:
  /// `general` solves every design if there are no `loops`, and otherwise any that they cannot.
  Scorer(const Sizing& sizing, std::vector<Goal> goals, std::optional<LoopModel> loops,
         std::unique_ptr<Solver> general);

  /// Scores up to `kLanes` designs, in natural signs. A `forest` first sizes its pipes in each.
  void score(std::span<Solution> batch, const Forest* forest = nullptr);
  /// Scores one design, in lane 0, with its flows.
  void score_in_full(Solution& solution);

  // About the last designs scored.
  [[nodiscard]] const Designs& designs() const { return designs_; }
  [[nodiscard]] const Hydraulics& hydraulics(std::size_t load_case) const {
    return cases_[load_case];
  }
  [[nodiscard]] double cost(std::size_t part, std::size_t lane) const { return costs_[part][lane]; }
  [[nodiscard]] double violation(std::size_t part, std::size_t lane) const {
    return violations_[part][lane];
  }
  /// In ft/s. It needs flows, as does `resilience`.
  [[nodiscard]] double velocity(std::size_t load_case, std::size_t link, std::size_t lane) const;
  /// Prasad and Park's (2004) network resilience, or else Todini's (2000) index, at time zero.
  [[nodiscard]] double resilience(std::size_t lane, bool with_uniformity) const;

  /// Null unless the loop solver is in use.
  [[nodiscard]] const LoopSolver* loops() const { return loops_ ? &*loops_ : nullptr; }

 private:
  void load(std::span<const Solution> batch);
  void solve(std::size_t load_case, std::span<Solution> batch, const Forest* forest);
  void add_violations(std::size_t load_case);

  const Sizing& sizing_;
  std::vector<Goal> goals_;
  std::optional<LoopSolver> loops_;
  std::unique_ptr<Solver> general_;
  bool needs_flows_;
  std::vector<double> inverse_areas_;  ///< By size.

  Designs designs_;
  std::vector<Hydraulics> cases_;
  std::vector<Lanes<double>> costs_;  ///< By part.
  std::vector<Lanes<double>> violations_;
};

/// The objectives, metrics and faults of one design, in the file's units.
Report report_on(const Sizing& sizing, Scorer& scorer, std::span<const double> design);

}  // namespace skerry::water
