#pragma once

#include <span>
#include <string>
#include <vector>

#include "skerry/layout.hpp"
#include "skerry/problem.hpp"
#include "wave/model/farm.hpp"

namespace skerry::wave {

/// What a job asks of a farm, apart from the physics: its variables, objectives and constraints.
struct FarmRules {
  Farm farm;
  Layout layout;
  std::vector<std::string> goals;  ///< The objectives' names.

  [[nodiscard]] std::vector<Variable> variables() const;
  [[nodiscard]] std::vector<Objective> objectives() const;
  [[nodiscard]] bool wants_power() const;

  void fill_objectives(std::span<const double> design, double power,
                       std::span<double> values) const;
  [[nodiscard]] double violation(std::span<const double> design) const;
  [[nodiscard]] std::vector<std::string> faults(std::span<const double> design) const;
};

}  // namespace skerry::wave
