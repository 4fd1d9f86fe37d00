#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "skerry/state.hpp"

namespace skerry {

/// A linear condition on a step d: the sum of coefficient[i] * d[variable[i]] is at least -slack.
struct StepLimit {
  std::size_t id = 0;  ///< Tells the same limit from one step to the next.
  std::array<std::size_t, 4> variable{};
  std::array<double, 4> coefficient{};
  double slack = 0;
  double multiplier = 0;  ///< A first guess going in, and the Lagrange multiplier coming out.
};

/// A limited-memory BFGS model of the curvature, and the best step on it within linear limits.
class QuasiNewton {
 public:
  explicit QuasiNewton(std::size_t memory) : memory_(memory) {}

  /// Learns from a step and the change of gradient along it, unless that shows no curvature.
  void learn(std::vector<double> step, std::vector<double> change);
  void forget();
  [[nodiscard]] bool is_blank() const { return steps_.empty(); }

  /// Minimises the model within `limits`, to a precision of about a thousandth of the step. While
  /// the model is blank, the step's largest entry is about `first_length`.
  [[nodiscard]] std::vector<double> step(const std::vector<double>& gradient,
                                         std::vector<StepLimit>& limits, double first_length) const;

  void state(Archive& archive);

 private:
  std::size_t memory_;
  std::vector<std::vector<double>> steps_;
  std::vector<std::vector<double>> changes_;
};

}  // namespace skerry
