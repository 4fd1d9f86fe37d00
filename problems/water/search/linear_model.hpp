#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "water/hydraulics/loop_model.hpp"
#include "water/search/moves.hpp"

namespace skerry::water {

/// A solved design's heads, by load case and node, and flows, by load case and reach.
struct SolvedState {
  std::vector<std::vector<double>> heads;
  std::vector<std::vector<double>> flows;
};

/// Predicts to first order how the tightest limits of each part respond to resizing any pipe.
/// One back-substitution in the loop matrix gives a limit's response to every pipe, and a move is
/// then judged a hundred times faster than it could be solved.
class LinearModel {
 public:
  /// Limits followed for each part and load case.
  static constexpr std::size_t kLimits = 48;

  LinearModel(const Sizing& sizing, const LoopModel& model);

  void linearise(const Design& design, const SolvedState& state);

  /// Starts a walk in one part, from the linearised design. Returns its predicted violation.
  double begin(std::size_t part);
  /// The predicted violation after `move` from `design`, which is the walk so far.
  double predict(const Move& move, const Design& design);
  /// Takes the move that was last predicted.
  void accept();

 private:
  using Row = std::array<float, kLimits>;
  enum class Kind { least_head, most_head, velocity };
  struct Limit {
    double margin = 0;
    Kind kind = Kind::least_head;
    std::size_t index = 0;  ///< Junction or reach.
  };
  struct Case {
    std::vector<double> losses;
    std::vector<double> slopes;
    std::vector<double> flows;
    std::vector<double> freedoms;  ///< The flow that a unit of extra loss diverts, by chain.
    std::vector<Row> responses;    ///< To a unit of extra loss, by reach.
    std::vector<Row> margins;      ///< By part.
    Row walked{};
    Row trial{};
  };
  struct Effect {
    double loss = 0;
    double too_fast = 0;
  };

  void factorise(Case& linear, const std::vector<double>& heads);
  [[nodiscard]] std::vector<std::vector<Limit>> tightest(std::size_t load_case,
                                                         const std::vector<double>& heads) const;
  void find_responses(Case& linear, const std::vector<std::vector<Limit>>& limits);
  [[nodiscard]] Effect effect(const Case& linear, std::size_t reach, std::size_t size) const;
  [[nodiscard]] std::size_t size_at(std::size_t reach) const;

  const Sizing& sizing_;
  const LoopModel& model_;
  std::vector<std::size_t> reach_of_;   ///< By decision.
  std::vector<std::size_t> branch_of_;  ///< By junction.

  Design design_;
  std::vector<Case> cases_;
  std::vector<double> factors_;
  std::vector<double> by_chain_;
  std::vector<double> by_loop_;
  double walked_too_fast_ = 0;
  double trial_too_fast_ = 0;
};

}  // namespace skerry::water
