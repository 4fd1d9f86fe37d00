#include "input/decode.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <optional>
#include <string_view>
#include <utility>

#include "input/text.hpp"
#include "skerry/reading.hpp"

namespace skerry {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLargestFile = std::size_t{64} << 20U;
constexpr std::size_t kMostLines = 2'000'000;

std::optional<std::string> to_utf8(const std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  text.reserve(bytes.size());
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
  std::size_t in_left = bytes.size();
  std::array<char, 1U << 15U> block;
  for (std::size_t before = 0; in_left > 0 && in_left != before;) {
    before = in_left;
    char* out = block.data();
    std::size_t out_left = block.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    text.append(block.data(), out);
  }
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  return text;
}

const char* marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  // With no mark, UTF-16 shows in the zero halves of its ASCII letters.
  if (bytes.size() >= 4 && bytes[1] == 0 && bytes[3] == 0 && bytes[0] != 0) return "UTF-16LE";
  if (bytes.size() >= 4 && bytes[0] == 0 && bytes[2] == 0 && bytes[1] != 0) return "UTF-16BE";
  return nullptr;
}

std::string with_plain_line_ends(std::string_view text) {
  while (text.starts_with("\ufeff")) text.remove_prefix("\ufeff"sv.size());
  if (text.ends_with('\x1a')) text.remove_suffix(1);  // DOS's end-of-file mark.
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (i + 1 == text.size() || text[i + 1] != '\n') {
      plain += '\n';
    }
  }
  return plain;
}

/// Text copied from a web page or a chat may come between two lines of ```. Both become blank.
void remove_fence(std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string::npos || text.compare(first, 3, "```") != 0) return;
  const std::size_t end = text.find('\n', first);
  const std::size_t last = text.rfind('\n', text.find_last_not_of(" \t\n"));
  if (end == std::string::npos || last == std::string::npos || last < end) return;
  if (trim(split(std::string_view(text).substr(last + 1), '\n').front()) != "```") return;
  text.erase(last + 1);
  text.erase(first, end - first);
}

}  // namespace

std::string_view InputFile::narrow_bytes() const {
  return bytes.empty() || marked_encoding(bytes) != nullptr ? text : bytes;
}

InputFile decode_input(std::string name, const std::string& bytes) {
  const char* marked = marked_encoding(bytes);
  std::optional<std::string> text = to_utf8(bytes, marked != nullptr ? marked : "UTF-8");
  for (const char* legacy : {"CP1252", "ISO-8859-1"}) {
    if (!text && marked == nullptr) text = to_utf8(bytes, legacy);
  }
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw InputError({name}, "this is a spreadsheet or an archive; save it as plain text or CSV");
  }
  // Some programs pad a file with zeros.
  if (text) text->erase(text->find_last_not_of('\0') + 1);
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError({name}, "this is not a text file, or it is damaged; save it as UTF-8 text");
  }
  text = with_plain_line_ends(*text);
  if (static_cast<std::size_t>(std::count(text->begin(), text->end(), '\n')) > kMostLines) {
    reject_excess({name}, kMostLines, "lines", "remove those that are not needed");
  }
  remove_fence(*text);
  return {std::move(name), std::move(*text), bytes};
}

std::string read_bytes(const std::filesystem::path& path, const Origin& named_at) {
  const auto unreadable = [&](std::string_view cause) {
    if (named_at.source == path.string()) {
      return InputError(named_at, fmt::format("cannot read the file: {}", cause));
    }
    return InputError(named_at, fmt::format("cannot read '{}': {}", path.string(), cause));
  };
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw unreadable(std::strerror(errno));
  constexpr std::string_view kTooLarge = "it is over the limit of 64 MB";
  // A pipe has no size, and is cut short below.
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size && size > kLargestFile) throw unreadable(kTooLarge);
  std::string bytes;
  if (!no_size) bytes.reserve(size);
  std::array<char, 1U << 16U> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    const auto count = static_cast<std::size_t>(stream.gcount());
    if (bytes.size() + count > kLargestFile) throw unreadable(kTooLarge);
    bytes.append(block.data(), count);
  }
  if (stream.bad()) throw unreadable(std::strerror(errno));
  return bytes;
}

InputFile read_input_file(const std::filesystem::path& path, const Origin& named_at) {
  return decode_input(path.string(), read_bytes(path, named_at));
}

}  // namespace skerry
