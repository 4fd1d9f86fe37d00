#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "statistics/comparison.hpp"

namespace skerry {

/// A table for programs, with every bit of its numbers. NaN stands for no value.
struct Records {
  using Cell = std::variant<std::string, std::int64_t, double>;

  std::string name;
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows{};

  [[nodiscard]] std::string csv() const;
};

/// Scripts read their names and columns: add to them, but never rename one.
std::vector<Records> records_of(const Comparison& comparison);

}  // namespace skerry
