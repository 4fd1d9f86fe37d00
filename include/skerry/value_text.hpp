#pragma once

#include <string>

#include "skerry/problem.hpp"

namespace skerry {

/// A design's value as users see it: a choice's label, or else a number that loses no bits.
std::string value_text(const Variable& variable, double value);
/// The same as one CSV cell.
std::string value_cell(const Variable& variable, double value);

}  // namespace skerry
