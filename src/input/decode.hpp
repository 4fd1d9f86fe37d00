#pragma once

#include <filesystem>
#include <string>

#include "skerry/input.hpp"

namespace skerry {

/// Turns the bytes of a text file into UTF-8 with "\n" line ends. Knows UTF-8, UTF-16 and UTF-32,
/// and takes anything else as Windows-1252.
InputFile decode_input(std::string name, const std::string& bytes);

/// If the file cannot be read, the InputError points at `named_at`.
InputFile read_input_file(const std::filesystem::path& path, const Origin& named_at);

/// The same, of any kind of file and undecoded.
std::string read_bytes(const std::filesystem::path& path, const Origin& named_at);

}  // namespace skerry
