#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/input.hpp"

// What readers of users' files share beyond `Table`: units, limits and advice.

namespace skerry {

/// A list of synonyms for `Table`: the `names`, each also with each of the `units`. A file may then
/// give such a unit in the header, in a row below it or in every cell, and any other is refused.
std::vector<std::string> in_units(const std::vector<std::string>& names,
                                  const std::vector<std::string>& units);

/// Of brackets, dotted keys, elements or indents. Parsers recurse, and would overrun the stack.
inline constexpr std::size_t kDeepestNesting = 64;

[[noreturn]] void reject_nesting(const Origin& origin);
/// For a count of `things` that has passed `most`.
[[noreturn]] void reject_excess(const Origin& origin, std::size_t most, std::string_view things,
                                std::string_view advice);
/// For formats whose parsed form is many times their text. `kind` is like "a job file".
void require_size(const InputFile& file, std::size_t megabytes, std::string_view kind);

/// The line that holds `file.text[offset]`.
Origin origin_at(const InputFile& file, std::size_t offset);
/// Empty if there is no such line. They count from 1.
std::string_view line_of(const InputFile& file, std::size_t number);
/// An ending for a syntax error, if the line has a word processor's quotes or spaces; or else "".
std::string_view typing_advice(std::string_view line);

}  // namespace skerry
