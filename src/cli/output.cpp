#include "cli/output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "skerry/error.hpp"
#include "skerry/input.hpp"
#include "storage/files.hpp"

namespace skerry {

namespace fs = std::filesystem;

void check_output(const std::string& path) {
  if (path.empty() || path == "-") return;
  const Origin origin{"--output " + path};
  if (fs::is_directory(path)) throw InputError(origin, "this is a folder; name a file");
  if (!fs::is_directory(fs::absolute(path).parent_path())) {
    throw InputError(origin, "its folder does not exist");
  }
  if (fs::path(path).extension() == ".h5") {
    throw InputError(origin, "an export is text; the run's HDF5 file is its history.h5");
  }
}

std::string extension_of(const std::string& path) {
  return plain_word(fs::path(path).extension().string());
}

void write_output(const std::string& path, const std::function<void(std::ostream&)>& write) {
  if (path.empty() || path == "-") return write(std::cout);
  check_output(path);
  const auto fill = [&](const fs::path& target) {
    std::ofstream stream(target, std::ios::binary);
    if (stream) write(stream);
    stream.close();
    if (!stream) throw std::runtime_error(std::strerror(errno));
  };
  // A pipe, device or link must be written through, not replaced.
  const bool is_special = fs::is_symlink(path) || (fs::exists(path) && !fs::is_regular_file(path));
  is_special ? fill(path) : replace_file(path, fill, fmt::format(".skerry-{}", ::getpid()));
}

void write_output(const std::string& path, const std::string& text) {
  write_output(path, [&](std::ostream& out) { out << text; });
}

}  // namespace skerry
