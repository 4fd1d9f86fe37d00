#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// From the lines of a CSV file to the cells of a row.

namespace skerry::csv {

constexpr std::size_t kMostColumns = 200'000;

using Lines = std::span<const std::string_view>;

struct Record {
  std::vector<std::string> cells{""};  ///< More than `kMostColumns` if it was cut short.
  std::size_t lines = 0;               ///< More than 1 if a quoted cell holds line breaks.
  bool is_open = false;                ///< Whether a quote is not closed.
};

/// The row that `lines` start with. With ' ' as the separator, any run of blanks is one.
Record first_record(Lines lines, char separator);

/// Two stray quotes, such as ditto marks, would turn the rows between them into one cell.
bool swallows_rows(const Record& record, std::size_t columns, char separator);

}  // namespace skerry::csv
