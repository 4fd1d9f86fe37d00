#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "skerry/input.hpp"

namespace skerry::forecast {

constexpr std::int64_t kDaySeconds = 86'400;

struct Stamps {
  /// Since 1970, for each row; nothing where the stamp has no digit, as in a row of totals.
  std::vector<std::optional<std::int64_t>> seconds;
  std::size_t respelled = 0;  ///< How many do not start like 2016-01-31.
  bool is_utc = false;        ///< Whether any named its zone.
  std::string order{};        ///< Of day and month, if some date could be read only one way.
};

/// A stamp is the cells of `columns`, joined. `order` is "day-first", "month-first", or empty if
/// the file must show it. Throws InputError for a stamp that is unreadable or ambiguous.
Stamps read_stamps(const Table& table, const std::vector<std::string>& columns,
                   const std::string& order);

/// As in "2016-01-31 23:50:00".
std::string stamp_text(std::int64_t seconds);

}  // namespace skerry::forecast
