#pragma once

#include <string>

#include "skerry/problem.hpp"

namespace skerry {

/// A design's value as users see it: a choice's label, or else a number that loses no bits.
std::string value_text(const Variable& variable, double value);
/// The same as one CSV cell.
std::string value_cell(const Variable& variable, double value);
/// The reverse, or an InputError.
double read_value(const Table& table, std::size_t row, std::string_view column,
                  const Variable& variable);

}  // namespace skerry
