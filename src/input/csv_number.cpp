#include "input/csv_number.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "input/text.hpp"
#include "input/units.hpp"

namespace skerry::csv {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Whether `text` is a whole number with `mark` between its thousands.
bool is_grouped(std::string_view text, char mark) {
  if (text.find(mark) == std::string::npos) return false;
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::vector<std::string_view> groups = split(text, mark);
  if (groups[0].empty() || groups[0].size() > 3 || text[0] == '0') return false;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (i > 0 && groups[i].size() != 3) return false;
    if (!std::all_of(groups[i].begin(), groups[i].end(), is_digit)) return false;
  }
  return true;
}

}  // namespace

std::string plain_spelling(std::string text) {
  using Pair = std::pair<std::string_view, std::string_view>;
  for (const auto& [fancy, plain] :
       {Pair{"\u2212", "-"}, {"\u00a0", " "}, {"\u202f", " "}, {"\u2019", "'"}}) {
    for (std::size_t at = text.find(fancy); at != std::string::npos; at = text.find(fancy, at)) {
      text.replace(at, fancy.size(), plain);
    }
  }
  if (text.starts_with('+')) text.erase(0, 1);
  return text;
}

std::optional<double> parse_number(std::string text, char decimal) {
  const std::size_t whole_length = std::min(text.find(decimal), text.size());
  for (const char mark : {',', '.', ' ', '\''}) {
    if (mark != decimal && is_grouped(std::string_view(text).substr(0, whole_length), mark)) {
      const auto end = text.begin() + static_cast<std::ptrdiff_t>(whole_length);
      text.erase(std::remove(text.begin(), end, mark), end);
      break;
    }
  }
  if (decimal == ',' && text.find('.') != std::string::npos) return std::nullopt;
  std::replace(text.begin(), text.end(), decimal, '.');
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

bool is_number(const std::string& cell) {
  return cell.size() <= kLongestNumber &&
         (quantity_in(cell) || parse_number(plain_spelling(cell), '.') ||
          parse_number(plain_spelling(cell), ','));
}

}  // namespace skerry::csv
