#pragma once

#include <cstddef>
#include <optional>
#include <string>

// Numbers as spreadsheets spell them, with either decimal mark and grouped thousands.

namespace skerry::csv {

/// The largest double, written out in full, is shorter.
constexpr std::size_t kLongestNumber = 512;

/// Replaces typographic signs and spaces with their ASCII forms.
std::string plain_spelling(std::string text);
/// Reads a number whose decimal mark is known.
std::optional<double> parse_number(std::string text, char decimal);
/// With either mark, or with a unit.
bool is_number(const std::string& cell);

}  // namespace skerry::csv
