#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace skerry {

/// Where a piece of input came from: a file and line, or a command-line flag.
struct Origin {
  std::string source;
  std::size_t line = 0;  ///< Lines count from 1. This is 0 when no one line is at fault.
};

/// A mistake that the user can mend. The program prints it once and exits with status 2.
class InputError : public std::runtime_error {
 public:
  /// `cause` says what is wrong and what to do about it.
  InputError(const Origin& origin, const std::string& cause)
      : std::runtime_error(origin.source +
                           (origin.line > 0 ? ":" + std::to_string(origin.line) : "") + ": " +
                           cause) {}
};

}  // namespace skerry
