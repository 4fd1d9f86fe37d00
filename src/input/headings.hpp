#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/error.hpp"

namespace skerry {

/// "Hs (m)", "HS-M" and "hs_m" are one name.
std::string column_name(std::string_view cell);

/// What a cell of a table's header says.
struct Heading {
  std::string name;            ///< By which the table knows the column.
  std::string meant{};         ///< The reader's column that it is, or would be in the right unit.
  std::string foreign_unit{};  ///< If it has a unit that the reader does not take.
};

/// The columns that a reader knows, and the units that it takes them in. A unit is the end of a
/// name or synonym, as in "hs_m" or "speed_m/s".
class KnownColumns {
 public:
  KnownColumns(const std::vector<std::string>& required,
               const std::vector<std::vector<std::string>>& synonyms);

  [[nodiscard]] Heading heading(std::string_view cell) const;
  [[nodiscard]] bool takes_unit(const Heading& heading) const {
    return units_.contains(heading.meant);
  }
  /// For a unit that the file gives apart from the heading.
  void add_unit(Heading& heading, std::string_view unit) const;

  /// Whether `cells`, which hold no number, can only be the units of `headings` and not data.
  [[nodiscard]] bool are_units(const std::vector<Heading>& headings,
                               const std::vector<std::string>& cells) const;
  /// Throws if a column that the reader knows is there only in a unit that it does not take.
  void check_units(const std::vector<Heading>& headings, const Origin& origin) const;

 private:
  void add(const std::string& spelling, const std::string& column);

  std::map<std::string, std::string> columns_;  ///< By spelling.
  /// By spelling, with or without its unit: the column for each plain unit.
  std::map<std::string, std::map<std::string, std::string>> units_;
};

}  // namespace skerry
