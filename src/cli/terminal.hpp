#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace skerry {

/// Writes to standard error, and carries on if nobody is listening.
void say(std::string_view text);
void warn(const std::string& text);

struct TerminalSize {
  std::size_t columns = 80;
  std::size_t rows = 24;
};

/// Nothing unless standard error ends on a terminal, directly or by way of mpirun.
std::optional<TerminalSize> error_terminal();

/// A path as one word of a shell command, for commands that the user may paste.
std::string shell_word(const std::string& text);

}  // namespace skerry
