#include "skerry/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "input/text.hpp"
#include "skerry/layout.hpp"
#include "skerry/layout_editor.hpp"
#include "skerry/state.hpp"

namespace skerry {

std::vector<Variable> point_variables(const Layout& layout) {
  const Site& site = layout.site();
  std::vector<Variable> variables;
  for (std::size_t i = 0; i < layout.count(); ++i) {
    variables.push_back({fmt::format("x{}", i), site.lower().x, site.upper().x, "m"});
    variables.push_back({fmt::format("y{}", i), site.lower().y, site.upper().y, "m"});
  }
  return variables;
}

void Metric::columns(Archive& archive, std::vector<Metric>& metrics) {
  archive.column("name", metrics, &Metric::name);
  archive.column("values", metrics, &Metric::values);
  archive.column("unit", metrics, &Metric::unit);
  archive.column("is_list", metrics, &Metric::is_list);
  archive.column("labels", metrics, &Metric::labels);
}

void Report::columns(Archive& archive, std::vector<Report>& reports) {
  archive.column("objectives", reports, &Report::objectives);
  archive.column("violation", reports, &Report::violation);
  archive.column("metrics", reports, &Report::metrics);
  archive.column("faults", reports, &Report::faults);
}

Problem::Problem(std::vector<Variable> variables, std::vector<Objective> objectives)
    : variables_(std::move(variables)), objectives_(std::move(objectives)) {
  for (const Variable& variable : variables_) choices_ += variable.choices.empty() ? 0 : 1;
}

void Problem::evaluate_batch(std::span<Solution> batch) {
  for (Solution& solution : batch) solution.violation = evaluate(solution.design, solution.costs);
}

double Problem::evaluate_with_gradient(std::span<const double> /*design*/,
                                       std::span<double> /*objectives*/,
                                       std::span<double> /*gradient*/) {
  throw std::logic_error("this problem has no gradient");
}

double Problem::approximate(std::span<const double> /*design*/,
                            const Approximation& /*approximation*/,
                            std::span<double> /*objectives*/, std::span<double> /*gradient*/) {
  throw std::logic_error("this problem has no approximation");
}

std::unique_ptr<MoveModel> Problem::move_model() { return nullptr; }

const Variable& Problem::variable_of(std::span<const double> design, std::size_t index) const {
  if (design.size() == variables_.size()) return variables_[index];
  return variables_[layout()->variable_of(design, index)];
}

void Problem::append_padded(std::span<const double> design, std::vector<double>& row) const {
  if (design.size() == variables_.size()) {
    row.insert(row.end(), design.begin(), design.end());
    return;
  }
  const std::size_t start = row.size();
  row.resize(start + variables_.size(), std::numeric_limits<double>::quiet_NaN());
  const Layout& points = *layout();
  for (std::size_t i = 0; i < design.size(); ++i) {
    row[start + points.variable_of(design, i)] = design[i];
  }
}

Report Problem::report(std::span<const double> design) {
  Report report;
  report.objectives.assign(objectives_.size(), std::numeric_limits<double>::quiet_NaN());
  report.violation = evaluate(design, report.objectives);
  // The search never leaves the bounds, but a user's design may.
  for (std::size_t i = 0; i < design.size(); ++i) {
    const Variable& variable = variable_of(design, i);
    const double excess = std::max(variable.lower - design[i], design[i] - variable.upper);
    if (excess <= 0) continue;
    report.violation += excess;
    report.faults.push_back(fmt::format("{} is {}, outside {} to {}", variable.name, design[i],
                                        variable.lower, variable.upper));
  }
  return report;
}

void Problem::repair(Design& design, Random& random) const {
  const auto clamp = [](double& value, const Variable& variable) {
    // In this order NaN becomes the lower bound.
    value = std::min(variable.upper, std::max(variable.lower, value));
  };
  if (design.size() == variables_.size()) {
    for (std::size_t i = 0; i < design.size(); ++i) clamp(design[i], variables_[i]);
  } else {
    for (std::size_t i = 0; i < design.size(); ++i) clamp(design[i], variable_of(design, i));
  }
  for (std::size_t i = 0; i < design.size() && choices_ > 0; ++i) {
    const auto whole = static_cast<double>(static_cast<std::int64_t>(design[i]));
    if (whole == design[i] || variable_of(design, i).choices.empty()) continue;
    design[i] = whole + (random.chance(design[i] - whole) ? 1 : 0);
  }
  if (const Layout* points = layout()) points->repair(design, random);
}

Design Problem::random_design(Random& random) const {
  Design design;
  design.reserve(variables_.size());
  for (const Variable& variable : variables_) {
    design.push_back(variable.choices.empty()
                         ? random.uniform(variable.lower, variable.upper)
                         : static_cast<double>(random.index(variable.choices.size())));
  }
  if (const Layout* points = layout()) {
    // Random points jam at about 0.6 of the densest packing.
    const double share = points->counting() == Counting::free ? random.uniform(0.1, 0.5) : 1;
    const auto count = static_cast<std::size_t>(share * static_cast<double>(points->count()));
    for (std::size_t i = points->count(); i > std::max<std::size_t>(count, 1); --i) {
      points->remove_point(design, i - 1);
    }
    for (std::size_t i = 0; i < points->count_of(design); ++i) {
      if (points->site().contains(point_at(design, i))) continue;
      set_point(design, i, points->site().random_point(random));
    }
  }
  repair(design, random);
  return design;
}

std::vector<IslandPlan> Problem::portfolio() const {
  if (objectives_.size() > 1) return {{"nsga-ii"}, {"ibea"}};
  return {{"cma-es"}, {"de"}};
}

std::string Problem::summary() const { return counted(variables_.size(), "variable"); }

}  // namespace skerry
