#include "water/network/inp_lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "skerry/reading.hpp"

namespace skerry::water {
namespace {

constexpr std::size_t kMostWordsInLine = 100'000;
constexpr std::size_t kMostWords = 10'000'000;

std::string capitals(std::string_view word) {
  std::string result(word);
  for (char& letter : result) {
    if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
  }
  return result;
}

}  // namespace

std::vector<std::string_view> words_of(std::string_view line) {
  line = line.substr(0, line.find(';'));
  std::vector<std::string_view> words;
  for (std::size_t at = line.find_first_not_of(" \t");
       at != std::string_view::npos && words.size() <= kMostWordsInLine;) {
    const bool quoted = line[at] == '"';
    const std::size_t start = at + (quoted ? 1 : 0);
    const std::size_t end = std::min(line.find_first_of(quoted ? "\"" : " \t", start), line.size());
    words.push_back(line.substr(start, end - start));
    at = line.find_first_not_of(" \t", end + 1);
  }
  return words;
}

std::optional<double> parse_number(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  const bool whole = error == std::errc() && end == word.data() + word.size();
  return whole && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool matches(std::string_view word, std::string_view stem) {
  return capitals(word.substr(0, stem.size())) == stem;
}

std::string InpLine::word(std::size_t i, std::string_view what) const {
  if (i >= size()) reject(size() - 1, fmt::format("ends the line, but the {} must follow", what));
  return std::string(words_[i]);
}

double InpLine::number(std::size_t i, std::string_view what) const {
  const std::string text = word(i, what);
  const std::optional<double> value = parse_number(text);
  if (!value) {
    reject(i, fmt::format("is not a number, which the {} must be{}", what,
                          text.find(',') == std::string::npos
                              ? ""
                              : "; use a decimal point and no thousands separators"));
  }
  return *value;
}

double InpLine::positive(std::size_t i, std::string_view what) const {
  if (number(i, what) <= 0) reject(i, fmt::format("is the {}, which must be above 0", what));
  return number(i, what);
}

double InpLine::not_negative(std::size_t i, std::string_view what) const {
  if (number(i, what) < 0) reject(i, fmt::format("is the {}, which must not be negative", what));
  return number(i, what);
}

double InpLine::seconds(std::size_t i, std::string_view what) const {
  const std::string text = word(i, what) + ":";
  double hours = 0;
  double scale = 1;
  for (std::size_t at = 0; at < text.size(); at = text.find(':', at) + 1, scale /= 60) {
    const std::optional<double> part = parse_number(text.substr(at, text.find(':', at) - at));
    if (!part || *part < 0) reject(i, fmt::format("is not a time, which the {} must be", what));
    hours += scale * *part;
  }
  if (hours > 1e9) reject(i, fmt::format("is too long for the {}", what));
  if (is(i + 1, "SEC")) return std::round(hours);
  if (is(i + 1, "MIN")) return std::round(hours * 60);
  if (is(i + 1, "DAY")) hours *= 24;
  if (is(i + 1, "AM") && hours >= 12) hours -= 12;
  if (is(i + 1, "PM") && hours < 12) hours += 12;
  return std::round(hours * 3600);
}

void InpLine::reject(std::size_t i, const std::string& cause) const {
  throw InputError(origin_, fmt::format("'{}' {}", words_.at(i), cause));
}

InpSections sections_of(const InputFile& file) {
  InpSections sections;
  std::string section = "TITLE";
  std::string_view rest = file.text;
  std::size_t words_seen = 0;
  for (std::size_t line = 1; !rest.empty() && section != "END"; ++line) {
    const std::size_t end = std::min(rest.find('\n'), rest.size());
    std::vector<std::string_view> words = words_of(rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
    if (words.empty()) continue;
    if (words.size() > kMostWordsInLine) {
      reject_excess({file.name, line}, kMostWordsInLine, "words in this line", "break it up");
    }
    words_seen += words.size();
    if (words_seen > kMostWords) {
      reject_excess({file.name, line}, kMostWords, "words", "remove [VERTICES] or other sections");
    }
    if (words[0].starts_with('[') && words[0].find(']') != std::string_view::npos) {
      section = capitals(words[0].substr(1, words[0].find(']') - 1));
    } else {
      sections[section].emplace_back(Origin{file.name, line}, std::move(words));
    }
  }
  return sections;
}

}  // namespace skerry::water
