#include "input/nesting.hpp"

#include <algorithm>

#include "skerry/reading.hpp"

namespace skerry {
namespace {

std::size_t length_through(std::string_view text, std::size_t start, std::string_view ending) {
  return std::min(text.find(ending, start), text.size()) + ending.size();
}

std::size_t string_length(std::string_view text, Syntax syntax) {
  const char quote = text.front();
  const bool is_long = syntax == Syntax::toml && text.starts_with(std::string(3, quote));
  const std::string_view ending = text.substr(0, is_long ? 3 : 1);
  for (std::size_t at = ending.size(); at < text.size(); ++at) {
    if (text[at] == '\\' && quote == '"') {
      ++at;
    } else if (text.substr(at).starts_with(ending)) {
      // A long string's last letters may be quotes too.
      return is_long ? std::min(text.find_first_not_of(quote, at), text.size()) : at + 1;
    }
  }
  return text.size();
}

/// Of the string or comment that `text` starts with; or else 1.
std::size_t token_length(std::string_view text, Syntax syntax) {
  const bool is_toml = syntax == Syntax::toml;
  if (text.front() == '"' || (is_toml && text.front() == '\'')) return string_length(text, syntax);
  if (text.starts_with(is_toml ? "#" : "//")) return std::min(text.find('\n'), text.size());
  return !is_toml && text.starts_with("/*") ? length_through(text, 2, "*/") : 1;
}

}  // namespace

void require_shallow(const InputFile& file, Syntax syntax) {
  const std::string_view text = file.text;
  std::size_t brackets = 0;
  std::size_t dots = 0;
  for (std::size_t at = 0; at < text.size(); at += token_length(text.substr(at), syntax)) {
    const char letter = text[at];
    if (letter == '[' || letter == '{') ++brackets;
    if ((letter == ']' || letter == '}') && brackets > 0) --brackets;
    if (letter == '.' && syntax == Syntax::toml) ++dots;
    if (letter == '\n' || letter == ',' || letter == '=') dots = 0;
    if (brackets + dots > kDeepestNesting) reject_nesting(origin_at(file, at));
  }
}

}  // namespace skerry
