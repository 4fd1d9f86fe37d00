// Preloaded into skerry by the fault tests. It counts the calls that change files, and at number
// SABOTAGE_AT it dies by SIGKILL or, with SABOTAGE_DISK, finds the disk full from then on. It tells
// standard error of each call, so that a test can see which steps it has covered.

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace {

std::string path_of(int descriptor) {
  std::array<char, 4096> path{};
  const std::string link = "/proc/self/fd/" + std::to_string(descriptor);
  return ::readlink(link.c_str(), path.data(), path.size() - 1) < 0 ? "" : path.data();
}

/// Whether the call is to fail.
bool strikes(const char* call, const std::string& path) {
  static const char* const at = std::getenv("SABOTAGE_AT");
  static long calls = 0;
  if (at == nullptr) return false;
  std::fprintf(stderr, "step %s %s\n", call, path.c_str());
  if (++calls < std::atol(at)) return false;
  if (std::getenv("SABOTAGE_DISK") == nullptr) std::raise(SIGKILL);
  errno = ENOSPC;
  return true;
}

template <class Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved.
extern "C" {

int rename(const char* from, const char* to) noexcept {
  return strikes("rename", to) ? -1 : real<decltype(rename)>("rename")(from, to);
}

int link(const char* from, const char* to) noexcept {
  return strikes("link", to) ? -1 : real<decltype(link)>("link")(from, to);
}

int remove(const char* path) noexcept {
  // A full disk does not hinder deleting.
  if (::access(path, F_OK) == 0) strikes("remove", path);
  return real<decltype(remove)>("remove")(path);
}

int fsync(int descriptor) {
  return strikes("fsync", path_of(descriptor)) ? -1 : real<decltype(fsync)>("fsync")(descriptor);
}

/// HDF5 writes with this. One call in sixteen is enough to stop each file half made.
ssize_t pwrite64(int descriptor, const void* bytes, size_t size, off64_t offset) {
  static unsigned calls = 0;
  if (calls++ % 16 == 0 && strikes("write", path_of(descriptor))) return -1;
  return real<decltype(pwrite64)>("pwrite64")(descriptor, bytes, size, offset);
}

ssize_t pwrite(int descriptor, const void* bytes, size_t size, off_t offset) {
  return pwrite64(descriptor, bytes, size, offset);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
