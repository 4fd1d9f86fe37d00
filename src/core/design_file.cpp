// The `variable,value` file of a problem that has no form of its own.

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <map>

#include "input/text.hpp"
#include "skerry/problem.hpp"
#include "skerry/value_text.hpp"

namespace skerry {

Design Problem::read_design(const InputFile& file) const {
  const Table table(file, {"variable", "value"});
  std::map<std::string, std::size_t> index_of;
  for (std::size_t i = 0; i < variables_.size(); ++i) index_of[lower_case(variables_[i].name)] = i;

  Design design(variables_.size(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string& name = table.text(row, "variable");
    const auto found = index_of.find(lower_case(name));
    if (found == index_of.end()) {
      throw InputError(table.origin(row),
                       fmt::format("the problem has no variable '{}'; its variables are {} to {}",
                                   name, variables_.front().name, variables_.back().name));
    }
    if (!std::isnan(design[found->second])) {
      throw InputError(table.origin(row), fmt::format("'{}' is given twice; keep one row", name));
    }
    design[found->second] = read_value(table, row, "value", variables_[found->second]);
  }
  for (std::size_t i = 0; i < design.size(); ++i) {
    if (!std::isnan(design[i])) continue;
    throw InputError(table.origin(table.rows() - 1),
                     fmt::format("the file ends with no row for '{}'; add one for each of the {}",
                                 variables_[i].name, counted(design.size(), "variable")));
  }
  return design;
}

std::string Problem::write_design(std::span<const double> design) const {
  std::string text = "variable,value\n";
  for (std::size_t i = 0; i < design.size(); ++i) {
    text +=
        fmt::format("{},{}\n", csv_cell(variables_[i].name), value_cell(variables_[i], design[i]));
  }
  return text;
}

std::optional<std::string> Problem::export_design(std::span<const double> /*design*/,
                                                  std::string_view /*format*/) const {
  return std::nullopt;
}

}  // namespace skerry
