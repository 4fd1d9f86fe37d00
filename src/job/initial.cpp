#include "job/initial.hpp"

#include <fmt/format.h>

#include "input/text.hpp"
#include "skerry/layout.hpp"
#include "skerry/value_text.hpp"

namespace skerry {
namespace {

bool has_free_count(const Problem& problem) {
  return problem.layout() != nullptr && problem.layout()->counting() == Counting::free;
}

/// Whether some row names the first and the last of `columns`.
bool has_header(const InputFile& file, const std::vector<std::string>& columns) {
  const std::string text = lower_case(file.text);
  for (const std::string_view line : split(text, '\n')) {
    const auto holds = [&](const std::string& name) {
      return line.find(name) != std::string_view::npos;
    };
    if (!holds(columns.front()) || !holds(columns.back())) continue;
    try {
      return Table({file.name, std::string(line) + "\n0\n"}, {columns.front(), columns.back()})
                 .rows() > 0;
    } catch (const InputError&) {
      // The names were only parts of other words.
    }
  }
  return false;
}

Design design_in(const Table& table, std::size_t row, const std::vector<std::string>& columns,
                 const Problem& problem) {
  Design design;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (has_free_count(problem) && table.text(row, columns[i]).empty()) continue;
    design.push_back(read_value(table, row, columns[i], problem.variables()[i]));
  }
  return design;
}

}  // namespace

std::vector<Design> read_initial_designs(const InputFile& file, const Problem& problem) {
  std::vector<std::string> columns;
  for (const Variable& variable : problem.variables()) columns.push_back(plain_word(variable.name));
  std::vector<Design> designs;
  if (!has_header(file, {"variable", "value"}) && has_header(file, columns)) {
    const Table table(file, columns);
    for (std::size_t row = 0; row < table.rows(); ++row)
      designs.push_back(design_in(table, row, columns, problem));
  } else {
    designs.push_back(problem.read_design(file));
  }

  for (const Design& design : designs) {
    const std::size_t size = design.size();
    const bool fits = has_free_count(problem)
                          ? size > 0 && size <= columns.size() &&
                                size % (2 + problem.layout()->own_variables()) == 0
                          : size == columns.size();
    if (fits) continue;
    throw InputError({file.name},
                     fmt::format("a design here has {}, and the problem has {}",
                                 counted(size, "value"), counted(columns.size(), "variable")));
  }
  return designs;
}

}  // namespace skerry
