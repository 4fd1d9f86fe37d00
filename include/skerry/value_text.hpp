#pragma once

#include <string>

#include "skerry/problem.hpp"

namespace skerry {

/// Returns a design's value as users see it: a choice's label, or else a number that loses no bits.
std::string value_text(const Variable& variable, double value);
/// Returns `value_text` as one CSV cell.
std::string value_cell(const Variable& variable, double value);
/// Reads a cell that `value_cell` could have written, or throws an InputError.
double read_value(const Table& table, std::size_t row, std::string_view column,
                  const Variable& variable);

}  // namespace skerry
