#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/options.hpp"

namespace skerry {

/// Strips spaces, tabs and no-break spaces.
std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string lower_case(std::string_view text);
/// From "1, 2.5". A part that is no number gives NaN.
std::vector<double> listed_numbers(std::string_view text);

/// "1,234,567".
std::string grouped(std::size_t count);
/// "1 island", "2 islands".
std::string counted(std::size_t count, std::string_view noun);
/// "did you mean 'x'?" if one of `known` is close to `word`, or else the list of them.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);
/// An error message that quotes a user's file, without control codes or endless lines.
std::string printable(std::string_view message);

/// The value as a job file spells it, losing no bits.
std::string toml_text(const Value& value);

}  // namespace skerry
