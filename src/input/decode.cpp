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

namespace skerry {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLargestFile = std::size_t{64} << 20U;

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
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
  return {std::move(name), with_plain_line_ends(*text), bytes};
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
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > kLargestFile) throw unreadable("it is over the limit of 64 MB");
  }
  if (stream.bad()) throw unreadable(std::strerror(errno));
  return bytes;
}

InputFile read_input_file(const std::filesystem::path& path, const Origin& named_at) {
  return decode_input(path.string(), read_bytes(path, named_at));
}

}  // namespace skerry
