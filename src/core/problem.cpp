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
#include "skerry/value_text.hpp"

namespace skerry {
namespace {

/// Letter case matters only between labels that differ in nothing else.
double label_in(const Table& table, std::size_t row, std::string_view column,
                const Variable& variable) {
  const std::vector<std::string>& labels = variable.labels;
  const std::string& word = table.text(row, column);
  auto found = std::find(labels.begin(), labels.end(), word);
  if (found == labels.end()) {
    found = std::find_if(labels.begin(), labels.end(), [&](const std::string& label) {
      return lower_case(label) == lower_case(word);
    });
  }
  if (found != labels.end()) return static_cast<double>(found - labels.begin());
  throw InputError(table.origin(row), fmt::format("'{}' cannot be \"{}\"; {}", variable.name, word,
                                                  suggestion(word, labels)));
}

std::string choices_text(const std::vector<double>& choices) {
  constexpr std::size_t kMostShown = 30;
  if (choices.size() <= kMostShown) return fmt::format("{}", fmt::join(choices, ", "));
  return fmt::format("{}, {}, {} ... {}", choices[0], choices[1], choices[2], choices.back());
}

}  // namespace

double read_value(const Table& table, std::size_t row, std::string_view column,
                  const Variable& variable) {
  if (!variable.labels.empty()) return label_in(table, row, column, variable);
  const double value = table.number(row, column);
  if (variable.choices.empty()) return value;
  const auto found = std::find(variable.choices.begin(), variable.choices.end(), value);
  if (found != variable.choices.end()) return static_cast<double>(found - variable.choices.begin());
  throw InputError(table.origin(row), fmt::format("'{}' must be one of {}", variable.name,
                                                  choices_text(variable.choices)));
}

std::string value_text(const Variable& variable, double value) {
  if (variable.labels.empty()) return fmt::format("{}", variable.shown(value));
  return variable.labels[static_cast<std::size_t>(value)];
}

std::string value_cell(const Variable& variable, double value) {
  const std::string text = value_text(variable, value);
  return variable.labels.empty() ? text : csv_cell(text);
}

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

Design Problem::read_design(const InputFile& file) const {
  const Table table(file, {"variable", "value"});
  std::map<std::string, std::size_t> index_of;
  for (std::size_t i = 0; i < variables_.size(); ++i) index_of[lower_case(variables_[i].name)] = i;

  Design design(variables_.size(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string& name = table.text(row, "variable");
    const auto found = index_of.find(lower_case(name));
    if (found == index_of.end()) {
      throw InputError(table.origin(row),
                       fmt::format("the problem has no variable '{}'; its variables are {} to {}",
                                   name, variables_.front().name, variables_.back().name));
    }
    if (!std::isnan(design[found->second])) {
      throw InputError(table.origin(row), fmt::format("'{}' is given twice; keep one row", name));
    }
    design[found->second] = read_value(table, row, "value", variables_[found->second]);
  }
  for (std::size_t i = 0; i < design.size(); ++i) {
    if (!std::isnan(design[i])) continue;
    throw InputError(table.origin(table.rows() - 1),
                     fmt::format("the file ends with no row for '{}'; add one for each of the {}",
                                 variables_[i].name, counted(design.size(), "variable")));
  }
  return design;
}

std::string Problem::write_design(std::span<const double> design) const {
  std::string text = "variable,value\n";
  for (std::size_t i = 0; i < design.size(); ++i) {
    text +=
        fmt::format("{},{}\n", csv_cell(variables_[i].name), value_cell(variables_[i], design[i]));
  }
  return text;
}

std::optional<std::string> Problem::export_design(std::span<const double> /*design*/,
                                                  std::string_view /*format*/) const {
  return std::nullopt;
}

}  // namespace skerry
