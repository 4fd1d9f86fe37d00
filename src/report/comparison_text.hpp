#pragma once

#include <string>
#include <vector>

#include "report/sheet.hpp"
#include "statistics/comparison.hpp"

namespace skerry {

/// The ranking comes first, with a row for each of `result.order()`.
std::vector<Sheet> sheets_of(const ContestResult& result);
/// The comparison must have ranks `by_case`.
Sheet overall_sheet(const Comparison& comparison);

std::string comparison_text(const Comparison& comparison);

}  // namespace skerry
