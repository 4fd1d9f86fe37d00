#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "skerry/solution.hpp"
#include "skerry/state.hpp"
#include "water/hydraulics/loop_model.hpp"
#include "water/search/linear_programme.hpp"

namespace skerry::water {

/// The relaxation in which a pipe may be a series of lengths of several sizes. For fixed flows
/// that is a linear programme (Alperovits and Shamir 1977). Here the programme may also shift each
/// loop's flow a little, to first order, and repeating it descends to a local optimum.
class SplitPipes {
 public:
  /// A bold descent shifts the flows much further in each programme, and the sizes less far.
  SplitPipes(const Sizing& sizing, const LoopModel& model, bool is_bold);

  /// `flows`, by load case and reach, must meet the demands.
  void begin(std::vector<std::vector<double>> flows);
  /// Solves one programme. Returns false if the solver could not.
  bool iterate();

  /// After each iteration, with a high price on any head that is missing.
  [[nodiscard]] const std::vector<double>& costs() const { return costs_; }
  /// Each pipe at the size that makes up most of it.
  [[nodiscard]] Design rounded() const;

  void state(Archive& archive);

 private:
  struct Ladder;

  [[nodiscard]] Ladder ladder_of(std::size_t reach) const;
  /// By decision.
  [[nodiscard]] std::vector<Ladder> all_ladders() const;
  void add_pieces(LinearProgramme& programme, const Ladder& ladder) const;
  void add_case(LinearProgramme& programme, const std::vector<Ladder>& ladders,
                std::size_t load_case) const;
  void read_shares(std::size_t decision, const Ladder& ladder, const double* pieces);
  void shift_flows(std::size_t load_case, const double* steps);

  const Sizing& sizing_;
  const LoopModel& model_;
  bool is_bold_;
  double money_ = 0;  ///< The programme's unit of cost.

  std::vector<std::vector<double>> flows_;
  std::vector<double> shares_;  ///< By decision, then size.
  std::vector<double>
      move_limits_;  ///< The largest shift of each loop's flow, by load case and loop.
  std::vector<double> last_steps_;
  std::vector<std::uint8_t> basis_;
  std::vector<double> costs_;
};

}  // namespace skerry::water
