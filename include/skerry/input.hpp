#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/error.hpp"

namespace skerry {

/// A user's file, decoded to UTF-8 with "\n" line ends.
struct InputFile {
  std::string name;  ///< Error messages call the file this.
  std::string text;
  std::string bytes{};  ///< These are the bytes as they were on disk.

  /// Returns the user's own bytes, for writing back, or `text` if their encoding is UTF-16 or
  /// wider.
  [[nodiscard]] std::string_view narrow_bytes() const;
};

/// Returns the text with its ASCII letters in lower case, and without spaces at either end.
std::string plain_word(std::string_view text);

/// Returns the text as one CSV cell, quoted if need be.
std::string csv_cell(std::string_view text);

/// A CSV file as people save it: commas, semicolons with decimal commas, tabs or spaces; quoted
/// cells; any letter case and column order; title, comment and blank rows.
class Table {
 public:
  /// The header is the first row that names all the `required` columns, given in lower case.
  /// Throws InputError if there is none, or no row below it.
  /// A column may be headed by any name of one list of `synonyms`, and is then known by the first.
  Table(const InputFile& file, const std::vector<std::string>& required,
        const std::vector<std::vector<std::string>>& synonyms = {});

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  /// Returns the header's names, in lower case.
  [[nodiscard]] const std::vector<std::string>& columns() const { return header_.cells; }
  [[nodiscard]] bool has(std::string_view column) const;
  [[nodiscard]] const std::string& text(std::size_t row, std::string_view column) const;
  /// Returns a finite number, or throws an InputError that names the line, column and text.
  [[nodiscard]] double number(std::size_t row, std::string_view column) const;
  /// Returns nothing for a cell that is empty or no finite number. An ambiguous number still
  /// throws.
  [[nodiscard]] std::optional<double> number_if_any(std::size_t row, std::string_view column) const;

  /// Throws for a column that is not `known`. Call it where columns are optional, since a misspelt
  /// one would pass for absent.
  void reject_other_columns(const std::vector<std::string>& known) const;

  [[nodiscard]] Origin origin(std::size_t row) const { return {name_, rows_.at(row).line}; }
  [[nodiscard]] Origin header_origin() const { return {name_, header_.line}; }

 private:
  struct Row {
    std::size_t line = 0;
    std::vector<std::string> cells;
  };

  void find_header(const std::vector<std::string_view>& lines,
                   const std::vector<std::string>& required,
                   const std::vector<std::vector<std::string>>& synonyms);
  void read_rows(const std::vector<std::string_view>& lines);
  void find_decimal_mark();

  std::string name_;
  char separator_ = ',';
  Row header_;
  std::vector<Row> rows_;
  // Whether the mark in a number like 1,234 or 1.234 can only be a decimal one in this file.
  bool comma_is_decimal_ = false;
  bool point_is_decimal_ = true;
};

}  // namespace skerry
