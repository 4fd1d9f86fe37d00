#include "storage/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cmath>
#include <cstring>
#include <fstream>
#include <stdexcept>
#include <thread>
#include <utility>

#include "skerry/error.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

constexpr const char* kLockName = ".lock";

void sync_to_disk(const fs::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  // Some network file systems cannot sync a folder, and say so with EINVAL.
  const bool failed = descriptor < 0 || (::fsync(descriptor) != 0 && errno != EINVAL);
  const int cause = errno;
  if (descriptor >= 0) ::close(descriptor);
  if (failed) throw std::runtime_error(std::strerror(cause));
}

flock whole_file() {
  flock range{};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  return range;
}

}  // namespace

Replacement::Replacement(fs::path path, const std::string& suffix)
    : path_(std::move(path)), temporary_(path_.string() + suffix) {
  // A leftover may be a hard link to a file that must not change.
  attempt([&] { fs::remove(temporary_); });
}

// Also after a commit: renaming one link of a file onto another leaves both.
Replacement::~Replacement() {
  std::error_code ignored;
  fs::remove(temporary_, ignored);
}

void Replacement::attempt(const std::function<void()>& write) const {
  try {
    write();
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), error.what()));
  }
}

void Replacement::sync() const {
  attempt([&] { sync_to_disk(temporary_); });
}

void Replacement::commit() const {
  sync();
  attempt([&] {
    fs::rename(temporary_, path_);
    sync_to_disk(fs::absolute(path_).parent_path());
  });
}

void replace_file(const fs::path& path, const std::function<void(const fs::path&)>& write,
                  const std::string& suffix) {
  const Replacement replacement(path, suffix);
  replacement.attempt([&] { write(replacement.temporary()); });
  replacement.commit();
}

void replace_with_text(const fs::path& path, std::string_view text) {
  replace_file(path, [&](const fs::path& temporary) {
    std::ofstream stream(temporary, std::ios::binary);
    stream << text;
    stream.close();
    if (!stream) throw std::runtime_error(std::strerror(errno));
  });
}

void replace_with_link(const fs::path& path, const fs::path& original) {
  replace_file(path, [&](const fs::path& temporary) {
    std::error_code no_links;
    fs::create_hard_link(original, temporary, no_links);
    if (no_links) fs::copy_file(original, temporary);
  });
}

double free_bytes(const fs::path& folder) {
  std::error_code error;
  const fs::space_info space = fs::space(folder, error);
  return error || space.capacity == 0 ? HUGE_VAL : static_cast<double>(space.available);
}

FolderLock::FolderLock(const fs::path& folder)
    : descriptor_(::open((folder / kLockName).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) {
    throw InputError({folder.string()},
                     fmt::format("cannot write in this folder: {}", std::strerror(errno)));
  }
  // The ranks of a launcher that was just killed take a second or two to notice and die.
  constexpr int kTries = 80;
  for (int tries = 0; tries < kTries; ++tries) {
    flock range = whole_file();
    if (::fcntl(descriptor_, F_OFD_SETLK, &range) == 0) return;
    if (errno != EAGAIN && errno != EACCES) return;  // A file system with no locks.
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  ::close(descriptor_);
  throw InputError({folder.string()},
                   "another launch is running in this folder; wait for it, or stop it first");
}

FolderLock::~FolderLock() { ::close(descriptor_); }

bool FolderLock::is_held(const fs::path& folder) {
  const int descriptor = ::open((folder / kLockName).c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  flock range = whole_file();
  const bool held = ::fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
  ::close(descriptor);
  return held;
}

}  // namespace skerry
