#pragma once

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <string>
#include <string_view>

#include "skerry/options.hpp"

namespace skerry::wind {

inline constexpr Range kOnEarth{-1e9, 1e9};  // m

/// Throws unless the value of `name` is within `range`.
inline double within(double value, Range range, std::string_view name, const Origin& origin) {
  if (value >= range.lower && value <= range.upper) return value;
  const bool is_low = value < range.lower;
  throw InputError(
      origin, fmt::format("{} is {}, but must be at {} {}", name, value, is_low ? "least" : "most",
                          is_low ? range.lower : range.upper));
}

inline double number_in(std::string_view text, Range range, std::string_view name,
                        const Origin& origin) {
  const std::size_t start = std::min(text.find_first_not_of(" \t\n+"), text.size());
  const std::string_view digits = text.substr(start, text.find_last_not_of(" \t\n") + 1 - start);
  double value = NAN;
  const char* end = digits.data() + digits.size();
  if (std::from_chars(digits.data(), end, value).ptr == end && std::isfinite(value)) {
    return within(value, range, name, origin);
  }
  throw InputError(origin, fmt::format("{} is '{}', which is not a number{}", name, digits,
                                       digits.find(',') == std::string_view::npos
                                           ? ""
                                           : "; write it with a decimal point and no commas"));
}

inline double number_in(const Table& table, std::size_t row, std::string_view column, Range range) {
  return within(table.number(row, column), range, column, table.origin(row));
}

}  // namespace skerry::wind
