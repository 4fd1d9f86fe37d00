#include "skerry/value_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/text.hpp"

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

}  // namespace skerry
