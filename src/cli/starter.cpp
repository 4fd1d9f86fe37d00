#include "cli/starter.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <iostream>
#include <system_error>

#include "cli/terminal.hpp"
#include "skerry/error.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

/// Refuses a path that is taken, even by a broken link, or that lies under a file.
void require_free(const fs::path& path) {
  std::error_code ignored;
  if (fs::exists(fs::symlink_status(path, ignored))) {
    throw InputError({path.string()}, "this exists, so nothing was written; name another folder");
  }
  for (fs::path above = path.parent_path(); above.has_relative_path();
       above = above.parent_path()) {
    if (fs::exists(fs::symlink_status(above, ignored)) && !fs::is_directory(above, ignored)) {
      throw InputError({above.string()}, "this is not a folder; name another");
    }
  }
}

/// Adds the file to `created` as soon as it exists.
void create_file(const fs::path& path, std::string_view bytes, std::vector<fs::path>& created) {
  const std::string failure = "cannot write " + path.string();
  std::error_code error;
  if (path.has_parent_path()) fs::create_directories(path.parent_path(), error);
  if (error) throw std::system_error(error, failure);

  const mode_t mode = bytes.starts_with("#!") ? 0777 : 0666;
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (descriptor < 0) throw std::system_error(errno, std::generic_category(), failure);
  created.push_back(path);
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0) break;
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  if (::close(descriptor) != 0 || !bytes.empty()) {
    throw std::system_error(errno, std::generic_category(), failure);
  }
}

}  // namespace

std::vector<std::string> starter_types() {
  std::vector<std::string> types;
  for (const StarterFile& file : starter_files()) {
    if (types.empty() || types.back() != file.type) types.emplace_back(file.type);
  }
  return types;
}

void write_starter(const StarterRequest& request) {
  const fs::path folder = request.folder;
  std::vector<StarterFile> files = starter_files();
  std::erase_if(files, [&](const StarterFile& file) { return file.type != request.type; });
  for (const StarterFile& file : files) require_free(folder / file.name);

  std::vector<fs::path> created;
  try {
    for (const StarterFile& file : files) create_file(folder / file.name, file.bytes, created);
  } catch (const std::system_error&) {
    // Half a starter would block the next attempt.
    std::error_code ignored;
    for (const fs::path& path : created) fs::remove(path, ignored);
    throw;
  }
  for (const fs::path& path : created) std::cout << "Wrote " << path.string() << "\n";
  std::cout << fmt::format(
      "\nEdit them, or try them as they are:\n  skerry check {0}\n  mpirun -n 2 skerry run {0}\n",
      shell_word(created.at(0).string()));
}

}  // namespace skerry
