#include "input/headings.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "input/text.hpp"
#include "input/units.hpp"

namespace skerry {
namespace {

/// "hs" and "m" from "hs_m". The unit is empty if the name ends in none.
std::pair<std::string, std::string> stem_and_unit(std::string_view name) {
  for (std::size_t at = name.find('_'); at != std::string::npos; at = name.find('_', at + 1)) {
    std::string unit = plain_unit(name.substr(at + 1)).value_or("");
    if (!unit.empty()) return {std::string(name.substr(0, at)), std::move(unit)};
  }
  return {std::string(name), ""};
}

bool is_bracketed(std::string_view cell) { return cell.find_first_of("([") == 0; }

}  // namespace

std::string column_name(std::string_view cell) {
  std::string name;
  for (const char letter : lower_case(cell)) {
    if (std::string_view(" \n-_()[]#").find(letter) == std::string::npos) {
      name += letter;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  // Coordinates are in metres; any other unit must fail to match.
  return name == "x_m" || name == "y_m" ? name.substr(0, 1) : name;
}

KnownColumns::KnownColumns(const std::vector<std::string>& required,
                           const std::vector<std::vector<std::string>>& synonyms) {
  for (const std::vector<std::string>& names : synonyms) {
    for (const std::string& name : names) add(name, names.front());
  }
  for (const std::string& name : required) add(name, name);
}

void KnownColumns::add(const std::string& spelling, const std::string& column) {
  if (!columns_.emplace(spelling, column).second) return;
  if (spelling == "x" || spelling == "y") add(spelling + "_m", column);
  const auto [stem, unit] = stem_and_unit(spelling);
  if (unit.empty()) return;
  units_[stem].emplace(unit, column);
  units_[column].emplace(unit, column);
}

Heading KnownColumns::heading(std::string_view cell) const {
  const auto without_unit = [&](const std::string& name) -> Heading {
    if (const auto known = columns_.find(name); known != columns_.end()) {
      return {known->second, known->second};
    }
    return {name, units_.contains(name) ? units_.at(name).begin()->second : ""};
  };
  const std::string name = column_name(cell);
  Heading whole = without_unit(name);
  if (!whole.meant.empty()) return whole;

  const std::size_t bracket = cell.find_first_of("([");
  const auto [stem, unit] =
      bracket == std::string::npos
          ? stem_and_unit(name)
          : std::pair(column_name(cell.substr(0, bracket)), std::string(cell.substr(bracket)));
  Heading parted = without_unit(stem);
  if (parted.meant.empty()) return whole;
  add_unit(parted, unit);
  if (!parted.foreign_unit.empty()) parted.name = name;
  return parted;
}

void KnownColumns::add_unit(Heading& heading, std::string_view unit) const {
  const std::string plain = plain_unit(unit).value_or(std::string(unit));
  if (plain.empty() || heading.name.empty() || !heading.foreign_unit.empty()) return;
  if (const auto taken = units_.find(heading.name);
      taken != units_.end() && taken->second.contains(plain)) {
    heading.name = heading.meant = taken->second.at(plain);
    return;
  }
  if (!heading.meant.empty()) heading.foreign_unit = plain;
  if (heading.meant.empty() && stem_and_unit(heading.name).second == plain) return;
  heading.name += "_" + column_name(unit);
}

bool KnownColumns::are_units(const std::vector<Heading>& headings,
                             const std::vector<std::string>& cells) const {
  bool could_be_data = headings.size() == 1;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::optional<std::string> unit = plain_unit(cells[i]);
    if (unit == "") continue;
    const bool looks_like_one = unit || is_bracketed(cells[i]);
    if (looks_like_one && takes_unit(headings[i])) return true;
    // A pipe may be called "m".
    could_be_data = could_be_data || !looks_like_one || !headings[i].meant.empty();
  }
  return !could_be_data;
}

void KnownColumns::check_units(const std::vector<Heading>& headings, const Origin& origin) const {
  std::set<std::string_view> names;
  for (const Heading& heading : headings) names.insert(heading.name);
  for (const Heading& heading : headings) {
    if (heading.foreign_unit.empty() || names.contains(heading.meant)) continue;
    std::string taken;
    bool has_twin = false;
    if (takes_unit(heading)) {
      for (const auto& [unit, column] : units_.at(heading.meant)) {
        taken += (taken.empty() ? "be in " : " or ") + unit;
        has_twin = has_twin || names.contains(column);
      }
    }
    if (has_twin) continue;
    throw InputError(origin, fmt::format("column '{}' is in {}, but must {}; convert it, and mend "
                                         "or remove the unit",
                                         heading.meant, heading.foreign_unit,
                                         taken.empty() ? "have no unit" : taken));
  }
}

}  // namespace skerry
