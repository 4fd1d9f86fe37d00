#pragma once

#include <functional>
#include <ostream>
#include <string>

namespace skerry {

/// Throws InputError if `path`, as given to --output, is no place for a text file.
void check_output(const std::string& path);

/// In lower case, with its dot.
std::string extension_of(const std::string& path);

/// To standard output if `path` is empty or "-". A failure leaves an existing file as it was.
void write_output(const std::string& path, const std::function<void(std::ostream&)>& write);
void write_output(const std::string& path, const std::string& text);

}  // namespace skerry
