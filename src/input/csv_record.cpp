#include "input/csv_record.hpp"

#include <algorithm>

#include "input/csv_number.hpp"
#include "input/text.hpp"

namespace skerry::csv {
namespace {

constexpr std::size_t kMostLinesInRow = 20;

void add_line(Record& record, std::string_view line, char separator) {
  std::vector<std::string>& cells = record.cells;
  bool& quoted = record.is_open;
  if (record.lines++ > 0) cells.back() += '\n';
  for (std::size_t i = 0; i < line.size() && cells.size() <= kMostColumns; ++i) {
    const char letter = line[i];
    const auto is_blank = [&] {
      return cells.back().size() < kLongestNumber && trim(cells.back()).empty();
    };
    if (letter == '"' && quoted && i + 1 < line.size() && line[i + 1] == '"') {
      cells.back() += line[i++];
    } else if (letter == '"' && (quoted || is_blank())) {
      quoted = !quoted;
    } else if (!quoted && (letter == separator || (separator == ' ' && letter == '\t'))) {
      if (separator != ' ' || !cells.back().empty()) cells.emplace_back();
    } else {
      cells.back() += letter;
    }
  }
}

}  // namespace

Record first_record(Lines lines, char separator) {
  Record record;
  do {
    add_line(record, lines[record.lines], separator);
  } while (record.is_open && record.lines < std::min(lines.size(), kMostLinesInRow));
  std::vector<std::string>& cells = record.cells;
  if (cells.size() > kMostColumns) return record;
  for (std::string& cell : cells) {
    cell = std::string(trim(cell));
    if (cell.starts_with('\'') && cell.find_first_of("=+-@") == 1)
      cell.erase(0, 1);  // See csv_cell.
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return record;
}

bool swallows_rows(const Record& record, std::size_t columns, char separator) {
  return record.lines > 1 &&
         std::any_of(record.cells.begin(), record.cells.end(), [&](const std::string& cell) {
           return cell.find('\n') != std::string::npos &&
                  (separator == ' ' || split(cell, separator).size() >= columns);
         });
}

}  // namespace skerry::csv
