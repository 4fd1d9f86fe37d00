#pragma once
#include "skerry/problem.hpp"
namespace skerry {
inline double read_value(const Table& t, std::size_t row, std::string_view c, const Variable&) {
  return t.number(row, c);
}
}  // namespace skerry
