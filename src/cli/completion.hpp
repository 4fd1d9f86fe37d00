#pragma once

#include <string>
#include <vector>

#include "cli/syntax.hpp"
#include "skerry/registry.hpp"

namespace skerry {

/// Answers the shell scripts in cmake/packaging/. `words` follow the program's name, and the last
/// is the one being typed. The first line is `files` or `folders`, which the shell finds itself, or
/// `words`, followed by a line for each: the word, and perhaps a tab and its description.
std::string completions(const CommandSyntax& program, const Registry& registry,
                        const std::vector<std::string>& words);

}  // namespace skerry
