#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/input.hpp"

// This is what readers of users' files share beyond `Table`: units, limits and advice.

namespace skerry {

/// Returns a list of synonyms for `Table`: the `names`, each also with each of the `units`. A file
/// may then give such a unit in the header, in a row below it or in every cell, and any other unit
/// is refused.
std::vector<std::string> in_units(const std::vector<std::string>& names,
                                  const std::vector<std::string>& units);

/// Brackets, dotted keys, elements and indents may nest this deep. Parsers recurse, and would
/// otherwise overrun the stack.
inline constexpr std::size_t kDeepestNesting = 64;

[[noreturn]] void reject_nesting(const Origin& origin);
/// Throws the InputError for a count of `things` that has passed `most`.
[[noreturn]] void reject_excess(const Origin& origin, std::size_t most, std::string_view things,
                                std::string_view advice);
/// Throws an InputError if the file is larger. Call it for formats whose parsed form is many times
/// their text. `kind` is like "a job file".
void require_size(const InputFile& file, std::size_t megabytes, std::string_view kind);

/// Returns the line that holds `file.text[offset]`.
Origin origin_at(const InputFile& file, std::size_t offset);
/// Returns the text of a line, counted from 1. It is empty if there is no such line.
std::string_view line_of(const InputFile& file, std::size_t number);
/// Returns an ending for a syntax error if the line has a word processor's quotes or spaces, and
/// otherwise an empty text.
std::string_view typing_advice(std::string_view line);

}  // namespace skerry
