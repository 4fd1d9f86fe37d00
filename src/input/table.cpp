#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "input/text.hpp"
#include "skerry/input.hpp"

namespace skerry {
namespace {

constexpr auto kNowhere = std::string::npos;

/// Nothing if a quote is left open. With ' ' as the separator, any run of blanks is one.
std::optional<std::vector<std::string>> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char letter = line[i];
    if (letter == '"' && quoted && i + 1 < line.size() && line[i + 1] == '"') {
      cells.back() += line[i++];
    } else if (letter == '"' && (quoted || trim(cells.back()).empty())) {
      quoted = !quoted;
    } else if (!quoted && (letter == separator || (separator == ' ' && letter == '\t'))) {
      if (separator != ' ' || !cells.back().empty()) cells.emplace_back();
    } else {
      cells.back() += letter;
    }
  }
  if (quoted) return std::nullopt;
  for (std::string& cell : cells) {
    cell = std::string(trim(cell));
    if (cell.starts_with('\'') && cell.find_first_of("=+-@") == 1)
      cell.erase(0, 1);  // See csv_cell.
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// "Hs (m)", "HS-M" and "hs_m" are one name.
std::string column_name(std::string_view cell) {
  std::string name;
  for (const char letter : lower_case(cell)) {
    if (std::string_view(" -_()[]#").find(letter) == kNowhere) {
      name += letter;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  // Coordinates are in metres; any other unit must fail to match.
  return name == "x_m" || name == "y_m" ? name.substr(0, 1) : name;
}

std::string first_synonym(const std::string& name,
                          const std::vector<std::vector<std::string>>& synonyms) {
  for (const std::vector<std::string>& names : synonyms) {
    if (std::find(names.begin(), names.end(), name) != names.end()) return names.front();
  }
  return name;
}

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Whether `text` is a whole number with `mark` between its thousands.
bool is_grouped(std::string_view text, char mark) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::vector<std::string_view> groups = split(text, mark);
  if (groups.size() < 2 || groups[0].empty() || groups[0].size() > 3 || text[0] == '0')
    return false;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (i > 0 && groups[i].size() != 3) return false;
    if (!std::all_of(groups[i].begin(), groups[i].end(), is_digit)) return false;
  }
  return true;
}

/// Replaces typographic signs and spaces with their ASCII forms.
std::string plain_spelling(std::string text) {
  using Pair = std::pair<std::string_view, std::string_view>;
  for (const auto& [fancy, plain] :
       {Pair{"\u2212", "-"}, {"\u00a0", " "}, {"\u202f", " "}, {"\u2019", "'"}}) {
    for (std::size_t at = text.find(fancy); at != kNowhere; at = text.find(fancy, at)) {
      text.replace(at, fancy.size(), plain);
    }
  }
  if (text.starts_with('+')) text.erase(0, 1);
  return text;
}

/// Reads a number whose decimal mark is known.
std::optional<double> parse_number(std::string text, char decimal) {
  const std::size_t whole_length = std::min(text.find(decimal), text.size());
  for (const char mark : {',', '.', ' ', '\''}) {
    if (mark != decimal && is_grouped(std::string_view(text).substr(0, whole_length), mark)) {
      const auto end = text.begin() + static_cast<std::ptrdiff_t>(whole_length);
      text.erase(std::remove(text.begin(), end, mark), end);
      break;
    }
  }
  if (decimal == ',' && text.find('.') != kNowhere) return std::nullopt;
  std::replace(text.begin(), text.end(), decimal, '.');
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

}  // namespace

Table::Table(const InputFile& file, const std::vector<std::string>& required,
             const std::vector<std::vector<std::string>>& synonyms)
    : name_(file.name) {
  const std::vector<std::string_view> lines = split(file.text, '\n');
  find_header(lines, required, synonyms);
  read_rows(lines);
  find_decimal_mark();
}

void Table::find_header(const std::vector<std::string_view>& lines,
                        const std::vector<std::string>& required,
                        const std::vector<std::vector<std::string>>& synonyms) {
  std::size_t nearest_line = 1;
  std::vector<std::string> fewest_missing = required;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      std::vector<std::string> names =
          split_cells(lines[i], separator).value_or(std::vector<std::string>());
      for (std::string& name : names) name = first_synonym(column_name(name), synonyms);
      if (separator == ' ') std::erase(names, "");  // NumPy writes "# x y".
      std::vector<std::string> missing = required;
      std::erase_if(missing, [&](const std::string& name) {
        return std::find(names.begin(), names.end(), name) != names.end();
      });
      // A title such as "x and y of each buoy" names the columns too, but no rows fit it.
      const bool is_prose =
          separator == ' ' && i + 1 < lines.size() &&
          split_cells(lines[i + 1], ' ').value_or(std::vector<std::string>()).size() < names.size();
      if (missing.empty() && !is_prose) {
        separator_ = separator;
        header_ = {i + 1, std::move(names)};
        return;
      }
      if (missing.empty() || missing.size() >= fewest_missing.size()) continue;
      fewest_missing = missing;
      nearest_line = i + 1;
    }
  }
  const std::string wanted = fmt::format("{}", fmt::join(required, ","));
  throw InputError({name_, nearest_line},
                   fewest_missing.size() == required.size()
                       ? fmt::format("there is no header row; start the file with {}", wanted)
                       : fmt::format("the header has no column '{}'; it must name {}",
                                     fewest_missing.front(), wanted));
}

void Table::read_rows(const std::vector<std::string_view>& lines) {
  for (const std::string& name : header_.cells) {
    if (!name.empty() && std::count(header_.cells.begin(), header_.cells.end(), name) > 1) {
      throw InputError(header_origin(), fmt::format("two columns are called '{}'; keep one", name));
    }
  }
  for (std::size_t i = header_.line; i < lines.size(); ++i) {
    const std::string_view line = trim(lines[i]);
    if (line == "```") continue;  // Pasted from a web page.
    // A comment, but not a spreadsheet's #N/A or #REF!, which stands where a number should.
    if (line.starts_with('#') && (line.size() == 1 || line[1] < 'A' || line[1] > 'Z')) continue;
    auto cells = split_cells(lines[i], separator_);
    if (!cells) throw InputError({name_, i + 1}, "a quote is not closed on this line");
    if (cells->empty()) continue;
    if (cells->size() > header_.cells.size()) {
      throw InputError({name_, i + 1},
                       fmt::format("this row has {} cells but the header has {}{}", cells->size(),
                                   header_.cells.size(),
                                   separator_ == ',' ? "; if the numbers hold commas, separate "
                                                       "the columns with semicolons"
                                                     : ""));
    }
    cells->resize(header_.cells.size());
    rows_.push_back({i + 1, std::move(*cells)});
  }
  if (rows_.empty()) throw InputError(header_origin(), "there are no rows below the header");
}

void Table::find_decimal_mark() {
  bool comma_seen = false;
  bool point_seen = false;
  for (const Row& row : rows_) {
    for (const std::string& cell : row.cells) {
      if (cell.find_first_of(",.") == kNowhere) continue;
      const std::string text = plain_spelling(cell);
      const bool by_comma = parse_number(text, ',').has_value();
      const bool by_point = parse_number(text, '.').has_value();
      comma_seen = comma_seen || (by_comma && !by_point);
      point_seen = point_seen || (by_point && !by_comma);
    }
  }
  point_is_decimal_ = !comma_seen;
  comma_is_decimal_ = !point_seen && (comma_seen || separator_ == ';');
}

void Table::reject_other_columns(const std::vector<std::string>& known) const {
  for (const std::string& name : header_.cells) {
    if (name.empty() || std::find(known.begin(), known.end(), name) != known.end()) continue;
    throw InputError(header_origin(),
                     fmt::format("unknown column '{}'; {}", name, suggestion(name, known)));
  }
}

bool Table::has(std::string_view column) const {
  return std::find(header_.cells.begin(), header_.cells.end(), column) != header_.cells.end();
}

const std::string& Table::text(std::size_t row, std::string_view column) const {
  const auto found = std::find(header_.cells.begin(), header_.cells.end(), column);
  if (found == header_.cells.end()) {
    throw InputError(header_origin(), fmt::format("the header has no column '{}'", column));
  }
  return rows_.at(row).cells[static_cast<std::size_t>(found - header_.cells.begin())];
}

double Table::number(std::size_t row, std::string_view column) const {
  if (const std::optional<double> value = number_if_any(row, column)) return *value;
  const std::string& cell = text(row, column);
  throw InputError(origin(row),
                   cell.empty()
                       ? fmt::format("column '{}' is empty; it needs a number", column)
                       : fmt::format("'{}' in column '{}' is not a finite number", cell, column));
}

std::optional<double> Table::number_if_any(std::size_t row, std::string_view column) const {
  const std::string& cell = text(row, column);
  if (cell.empty()) return std::nullopt;
  const std::string spelled = plain_spelling(cell);
  const std::optional<double> by_point = parse_number(spelled, '.');
  const std::optional<double> by_comma = parse_number(spelled, ',');
  if (!by_point) return by_comma;
  if (!by_comma || *by_point == *by_comma) return *by_point;
  const bool has_comma = spelled.find(',') != kNowhere;
  if (has_comma ? comma_is_decimal_ : point_is_decimal_) return has_comma ? *by_comma : *by_point;
  throw InputError(origin(row),
                   fmt::format("'{}' in column '{}' could be {} or {}; save the file with one "
                               "decimal mark and no thousands separators",
                               cell, column, *by_point, *by_comma));
}

}  // namespace skerry
