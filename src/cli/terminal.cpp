#include "cli/terminal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "input/text.hpp"

namespace skerry {
namespace {

std::optional<TerminalSize> size_of(int descriptor) {
  winsize size{};
  if (::ioctl(descriptor, TIOCGWINSZ, &size) != 0) return std::nullopt;
  return size.ws_col > 0 && size.ws_row > 0 ? TerminalSize{size.ws_col, size.ws_row}
                                            : TerminalSize{};
}

/// mpirun gives its ranks a pipe, so the terminal, if any, is the parent's.
std::optional<TerminalSize> launcher_terminal() {
  const std::filesystem::path parent = fmt::format("/proc/{}", ::getppid());
  std::error_code error;
  const std::string program = std::filesystem::read_symlink(parent / "exe", error).filename();
  if (program != "orterun" && program != "mpirun" && program != "prterun") return std::nullopt;
  const std::string device = std::filesystem::read_symlink(parent / "fd/2", error);
  if (!device.starts_with("/dev/pts/") && !device.starts_with("/dev/tty")) return std::nullopt;
  const int descriptor = ::open(device.c_str(), O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) return std::nullopt;
  const std::optional<TerminalSize> size = size_of(descriptor);
  ::close(descriptor);
  return size;
}

}  // namespace

void say(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void warn(const std::string& text) { say("skerry: warning: " + text + "\n"); }

std::optional<TerminalSize> error_terminal() {
  const char* kind = std::getenv("TERM");
  if (kind == nullptr || std::string_view(kind) == "dumb") return std::nullopt;
  return ::isatty(STDERR_FILENO) != 0 ? size_of(STDERR_FILENO) : launcher_terminal();
}

std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '/' || letter == '.' || letter == '-' ||
           letter == '_';
  };
  if (std::all_of(text.begin(), text.end(), is_plain)) return text;
  return fmt::format("'{}'", fmt::join(split(text, '\''), "'\\''"));
}

}  // namespace skerry
