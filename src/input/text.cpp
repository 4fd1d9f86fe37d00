#include "input/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <numeric>

namespace skerry {
namespace {

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string toml_string(std::string_view text) {
  std::string result = "\"";
  for (const char letter : text) {
    if (static_cast<unsigned char>(letter) < 0x20 || letter == 0x7f) {
      result += fmt::format("\\u{:04x}", static_cast<int>(letter));
      continue;
    }
    if (letter == '"' || letter == '\\') result += '\\';
    result += letter;
  }
  return result + '"';
}

/// Spells out control codes, and the parts of UTF-8 letters that were cut.
std::string escaped(std::string_view text) {
  const auto ones = [](char byte) { return std::countl_one(static_cast<unsigned char>(byte)); };
  std::string shown;
  while (!text.empty()) {
    const auto first = static_cast<unsigned char>(text.front());
    const std::string_view letter = text.substr(0, std::max(ones(text.front()), 1));
    const bool is_fit = first < 0x80
                            ? first >= 0x20 || first == '\t'
                            : letter.size() > 1 && std::ssize(letter) == ones(text.front()) &&
                                  std::all_of(letter.begin() + 1, letter.end(),
                                              [&](char byte) { return ones(byte) == 1; });
    shown += is_fit ? std::string(letter) : fmt::format("\\x{:02x}", first);
    text.remove_prefix(is_fit ? letter.size() : 1);
  }
  return shown;
}

}  // namespace

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\u00a0"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (true) {
    const std::size_t end = text.find(separator);
    parts.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::vector<double> listed_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (std::string_view part : split(text, ',')) {
    part = trim(part);
    double& number = numbers.emplace_back(NAN);
    const char* end = part.data() + part.size();
    if (std::from_chars(part.data(), end, number).ptr != end) number = NAN;
  }
  return numbers;
}

std::string grouped(std::size_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  const std::string typed = lower_case(word);
  const std::string* nearest = nullptr;
  std::size_t least = std::max<std::size_t>(2, typed.size() / 3) + 1;
  for (const std::string& candidate : known) {
    if (typed.size() >= candidate.size() + least) continue;
    const std::size_t distance = edit_distance(typed, candidate);
    if (distance >= least) continue;
    least = distance;
    nearest = &candidate;
  }
  if (nearest != nullptr) return fmt::format("did you mean '{}'?", *nearest);
  return fmt::format("choose from {}", fmt::join(known, ", "));
}

std::string printable(std::string_view message) {
  constexpr std::size_t kKeptAtEachEnd = 1000;
  std::vector<std::string> lines;
  for (const std::string_view line : split(message, '\n')) {
    lines.push_back(line.size() < 3 * kKeptAtEachEnd
                        ? escaped(line)
                        : escaped(line.substr(0, kKeptAtEachEnd)) + " ... " +
                              escaped(line.substr(line.size() - kKeptAtEachEnd)));
  }
  return fmt::format("{}", fmt::join(lines, "\n"));
}

std::string toml_text(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* text = std::get_if<std::string>(&value)) return toml_string(*text);
  if (const auto* real = std::get_if<double>(&value)) {
    const std::string digits = fmt::format("{}", *real);
    return digits.find_first_of(".en") == std::string::npos ? digits + ".0" : digits;
  }
  if (const auto* numbers = std::get_if<std::vector<double>>(&value)) {
    return fmt::format("[{}]", fmt::join(*numbers, ", "));
  }
  std::vector<std::string> items = std::get<std::vector<std::string>>(value);
  for (std::string& item : items) item = toml_string(item);
  return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string plain_word(std::string_view text) { return lower_case(trim(text)); }

std::string csv_cell(std::string_view text) {
  // An apostrophe keeps a spreadsheet from running a name as a formula.
  if (text.find_first_of("=+-@") == 0) return csv_cell("'" + std::string(text));
  if (text.find_first_of(",\"\n#") == std::string_view::npos) return std::string(text);
  return fmt::format("\"{}\"", fmt::join(split(text, '"'), "\"\""));
}

}  // namespace skerry
