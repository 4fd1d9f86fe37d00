#include "wave/farm_rules.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "wave/input/design_file.hpp"

namespace skerry::wave {
namespace {

struct PtoRange {
  char letter;
  double lower;
  double upper;
  const char* unit;

  /// How far `value` lies outside, in its own unit.
  [[nodiscard]] double excess(double value) const {
    return std::max({lower - value, value - upper, 0.0});
  }
};

constexpr PtoRange kStiffness{'k', kLowestPto.stiffness, kHighestPto.stiffness, "N/m"};
constexpr PtoRange kDamping{'d', kLowestPto.damping, kHighestPto.damping, "N s/m"};

/// Calls `action(buoy, column, range)` for the PTO variables, in their order.
template <class Action>
void for_each_setting(const Farm& farm, Action action) {
  for (std::size_t i = 0; i < farm.buoys; ++i) {
    for (std::size_t column = 0; column < 2 * farm.settings(); ++column) {
      action(i, column, column < farm.settings() ? kStiffness : kDamping);
    }
  }
}

}  // namespace

std::vector<Variable> FarmRules::variables() const {
  std::vector<Variable> list = point_variables(layout);
  for_each_setting(farm, [&](std::size_t i, std::size_t column, const PtoRange& range) {
    const std::string frequency =
        farm.settings() > 1 ? fmt::format("_{}", column % farm.settings()) : "";
    list.push_back(
        {fmt::format("{}{}{}", range.letter, i, frequency), range.lower, range.upper, range.unit});
  });
  return list;
}

std::vector<Objective> FarmRules::objectives() const {
  std::vector<Objective> list;
  for (const std::string& name : goals) {
    if (name == "power") {
      list.push_back({name, Sense::maximise, "W"});
    } else {
      list.push_back({name, Sense::minimise, name == "cable" ? "m" : "m2"});
    }
  }
  return list;
}

bool FarmRules::wants_power() const { return std::count(goals.begin(), goals.end(), "power") > 0; }

void FarmRules::fill_objectives(std::span<const double> design, double power,
                                std::span<double> values) const {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (goals[i] == "power") {
      values[i] = power;
    } else {
      values[i] = goals[i] == "cable" ? layout.cable_length(design) : layout.hull_area(design);
    }
  }
}

double FarmRules::violation(std::span<const double> design) const {
  const Farm placed = farm.placed(design);
  double total = layout.violation(design);
  for_each_setting(placed, [&](std::size_t i, std::size_t column, const PtoRange& range) {
    total += range.excess(design[placed.stiffness_index(i, 0) + column]);
  });
  return total;
}

std::vector<std::string> FarmRules::faults(std::span<const double> design) const {
  constexpr std::size_t kMostShown = 8;
  const Farm placed = farm.placed(design);
  const std::vector<std::string> columns = pto_columns(farm);
  std::vector<std::string> list = layout.faults(design);
  std::size_t found = 0;
  for_each_setting(placed, [&](std::size_t i, std::size_t column, const PtoRange& range) {
    const double value = design[placed.stiffness_index(i, 0) + column];
    if (range.excess(value) == 0 || found++ >= kMostShown) return;
    list.push_back(fmt::format("row {} has {} = {}, outside {} to {} {}", i + 1, columns[column],
                               value, range.lower, range.upper, range.unit));
  });
  if (found > kMostShown) {
    list.push_back(fmt::format("and {} more PTO settings", found - kMostShown));
  }
  return list;
}

}  // namespace skerry::wave
