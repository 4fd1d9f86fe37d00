#include "forecast/stamps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <span>
#include <string_view>

namespace skerry::forecast {
namespace {

namespace chrono = std::chrono;

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";
constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> kWeekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};
constexpr std::array<std::string_view, 8> kFillers{"t", "at", "of", "st", "nd", "rd", "th", "m"};

/// A run of digits, or a month's name.
struct Part {
  std::int64_t value = 0;
  std::size_t digits = 0;  ///< 0 for a name.
  char before = ' ';

  [[nodiscard]] double fraction() const {
    return static_cast<double>(value) / std::pow(10, digits);
  }
  [[nodiscard]] bool is_decimals() const { return before == '.' || before == ','; }
};

struct Spelling {
  std::vector<Part> parts;
  char half = 0;  ///< 'a' or 'p' on a clock of twelve hours.
  bool has_zone = false;
};

struct Stamp {
  std::int64_t year = 1970;
  std::int64_t month = 1;
  std::int64_t day = 1;
  double seconds = 0;     ///< From that day's start.
  bool may_swap = false;  ///< Whether `month` is only the number that came first.
  bool has_zone = false;
};

template <std::size_t N>
std::optional<std::size_t> abbreviated(std::string_view word,
                                       const std::array<std::string_view, N>& names) {
  for (std::size_t i = 0; i < N && word.size() >= 3; ++i) {
    if (names[i].starts_with(word)) return i;
  }
  return std::nullopt;
}

bool take_word(std::string_view word, Spelling& spelling) {
  if (const auto month = abbreviated(word, kMonths)) {
    spelling.parts.push_back({static_cast<std::int64_t>(*month) + 1});
  } else if (word == "am" || word == "pm" || word == "a" || word == "p") {
    spelling.half = word[0];
  } else if (word == "z" || word == "utc" || word == "gmt") {
    spelling.has_zone = true;
  } else {
    return abbreviated(word, kWeekdays) || std::count(kFillers.begin(), kFillers.end(), word) > 0;
  }
  return true;
}

std::optional<Spelling> spelling_of(std::string_view text) {
  Spelling spelling;
  for (std::size_t at = 0; at < text.size();) {
    const auto run_of = [&](std::string_view kind) {
      return text.substr(at, text.find_first_not_of(kind, at) - at);
    };
    const std::string_view digits = run_of(kDigits);
    const std::string_view word = digits.empty() ? run_of(kLetters) : "";
    if (digits.size() > 18 || (!word.empty() && !take_word(word, spelling))) return std::nullopt;
    if (!digits.empty()) {
      spelling.parts.push_back(
          {std::stoll(std::string(digits)), digits.size(), at > 0 ? text[at - 1] : ' '});
    }
    at += std::max<std::size_t>(1, digits.size() + word.size());
  }
  return spelling;
}

/// Parts the last `pairs` pairs of digits from part `i`, as in 20160131 or 2350.
void split_pairs(std::vector<Part>& parts, std::size_t i, std::size_t pairs) {
  while (pairs-- > 0) {
    const Part pair{parts[i].value % 100, 2};
    parts[i].value /= 100;
    parts[i].digits -= 2;
    parts.insert(parts.begin() + static_cast<std::ptrdiff_t>(i) + 1, pair);
  }
}

/// A spreadsheet's days since 30 December 1899, or Unix time in seconds or milliseconds.
std::optional<Stamp> counted_stamp(const std::vector<Part>& parts) {
  if (parts.size() > 2 || (parts.size() == 2 && !parts[1].is_decimals())) return std::nullopt;
  const double count =
      static_cast<double>(parts[0].value) + (parts.size() == 2 ? parts[1].fraction() : 0);
  if (parts[0].digits == 5) return Stamp{.seconds = (count - 25'569) * kDaySeconds};
  if (parts[0].digits == 10) return Stamp{.seconds = count, .has_zone = true};
  if (parts[0].digits == 13) return Stamp{.seconds = count / 1000, .has_zone = true};
  return std::nullopt;
}

std::optional<Stamp> date_of(const Part& first, const Part& second, const Part& third) {
  if (second.before == ':' || third.before == ':') return std::nullopt;
  if (first.digits == 4) return Stamp{first.value, second.value, third.value};
  const bool is_named = first.digits == 0 || second.digits == 0;
  // 16-01-02 could start with its year just as well.
  if (third.digits != 4 && (third.digits != 2 || (third.before == '-' && !is_named))) {
    return std::nullopt;
  }
  const std::int64_t century = third.digits == 4 ? 0 : (third.value < 70 ? 2000 : 1900);
  if (second.digits == 0) return Stamp{century + third.value, second.value, first.value};
  return Stamp{century + third.value, first.value, second.value, 0, !is_named};
}

/// Hours, minutes, seconds and their decimals, as far as they go.
std::optional<double> clock_seconds(std::span<const Part> parts, char half) {
  if (parts.size() > 4 || (parts.size() == 4 && !parts[3].is_decimals())) return std::nullopt;
  // 10:30.5 is minutes and seconds, which is how a spreadsheet cuts a stamp short.
  if (parts.size() == 3 && parts[1].before == ':' && parts[2].is_decimals()) return std::nullopt;
  const auto at = [&](std::size_t i) { return i < parts.size() ? parts[i].value : 0; };
  if (at(0) > (half != 0 ? 12 : 24) || at(1) > 59 || at(2) > 60) return std::nullopt;
  const std::int64_t hours = half == 0 ? at(0) : at(0) % 12 + (half == 'p' ? 12 : 0);
  return static_cast<double>(3600 * hours + 60 * at(1) + at(2)) +
         (parts.size() == 4 ? parts[3].fraction() : 0);
}

std::optional<Stamp> parse(std::string_view text) {
  std::optional<Spelling> spelling = spelling_of(text);
  if (!spelling || spelling->parts.empty()) return std::nullopt;
  std::vector<Part>& parts = spelling->parts;
  if (const std::optional<Stamp> counted = counted_stamp(parts)) return counted;
  const std::size_t digits = parts[0].digits;
  if (digits == 8 || digits == 12 || digits == 14) split_pairs(parts, 0, digits / 2 - 2);
  for (std::size_t i = 3; i < parts.size(); ++i) {
    const bool is_packed = parts[i].digits == 4 || parts[i].digits == 6;
    if (is_packed && !parts[i].is_decimals()) split_pairs(parts, i, parts[i].digits / 2 - 1);
  }
  if (parts.size() < 3) return std::nullopt;

  std::size_t zone = std::min<std::size_t>(5, parts.size());
  while (zone < parts.size() && parts[zone].before != '+' && parts[zone].before != '-') ++zone;
  const bool has_dashed_clock = parts.size() > 4 && parts[4].before == '-';
  if (has_dashed_clock) zone = parts.size();
  std::optional<Stamp> stamp = date_of(parts[0], parts[1], parts[2]);
  const auto clock = clock_seconds(std::span(parts).subspan(3, zone - 3), spelling->half);
  const auto offset = clock_seconds(std::span(parts).subspan(zone), 0);
  if (!stamp || !clock || !offset) return std::nullopt;
  stamp->has_zone = spelling->has_zone || zone < parts.size();
  stamp->seconds = *clock + (zone < parts.size() && parts[zone].before == '-' ? *offset : -*offset);
  return stamp;
}

std::optional<std::int64_t> seconds_of(Stamp stamp, bool is_day_first) {
  if (stamp.may_swap && is_day_first) std::swap(stamp.month, stamp.day);
  if (stamp.month > 12 || stamp.day > 31) return std::nullopt;
  const chrono::year_month_day date{chrono::year(static_cast<int>(stamp.year)),
                                    chrono::month(stamp.month), chrono::day(stamp.day)};
  if (!date.ok()) return std::nullopt;
  return chrono::sys_days(date).time_since_epoch().count() * kDaySeconds +
         std::llround(stamp.seconds);
}

/// The first date that can be read only one way settles the order for the file.
std::string order_shown(const std::vector<std::optional<Stamp>>& stamps,
                        const std::vector<std::string>& texts, const Table& table) {
  std::optional<std::size_t> unsure;
  for (std::size_t row = 0; row < stamps.size(); ++row) {
    const std::optional<Stamp>& stamp = stamps[row];
    if (!stamp || !stamp->may_swap || stamp->month == stamp->day) continue;
    if (stamp->month > 12 || stamp->day > 12)
      return stamp->month > 12 ? "day-first" : "month-first";
    if (!unsure) unsure = row;
  }
  if (!unsure) return "";
  throw InputError(
      table.origin(*unsure),
      fmt::format(
          "'{}' could have its day or its month first, and no other date shows which; write "
          "dates like 2016-01-31, or give the job the key date_order = \"day-first\" or "
          "\"month-first\"",
          texts[*unsure]));
}

}  // namespace

Stamps read_stamps(const Table& table, const std::vector<std::string>& columns,
                   const std::string& order) {
  std::vector<std::string> texts(table.rows());
  std::vector<std::optional<Stamp>> parsed(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::string& text = texts[row];
    for (const std::string& column : columns) {
      text += (text.empty() ? "" : " ") + table.text(row, column);
    }
    const auto lacks_digits = [&](const std::string& column) {
      return table.text(row, column).find_first_of(kDigits) == std::string::npos;
    };
    if (std::any_of(columns.begin(), columns.end(), lacks_digits)) continue;
    parsed[row] = parse(plain_word(text));
    if (parsed[row]) continue;
    throw InputError(
        table.origin(row),
        fmt::format("cannot read '{}' as a date and time; write it like 2016-01-31 23:50", text));
  }

  Stamps stamps{std::vector<std::optional<std::int64_t>>(table.rows())};
  stamps.order = order.empty() ? order_shown(parsed, texts, table) : order;
  const bool is_day_first = stamps.order == "day-first";
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<Stamp>& stamp = parsed[row];
    if (!stamp) continue;
    stamps.seconds[row] = seconds_of(*stamp, is_day_first);
    if (!stamps.seconds[row]) {
      const std::string reading =
          fmt::format(" with the {} first, as {}", is_day_first ? "day" : "month",
                      order.empty() ? "other rows have it" : "'date_order' says");
      throw InputError(table.origin(row), fmt::format("'{}' is no date{}", texts[row],
                                                      stamp->may_swap ? reading : ""));
    }
    stamps.is_utc = stamps.is_utc || stamp->has_zone;
    if (texts[row].find_first_not_of(kDigits) != 4 || texts[row][4] != '-') ++stamps.respelled;
  }
  return stamps;
}

std::string stamp_text(std::int64_t seconds) {
  const chrono::sys_seconds moment{chrono::seconds(seconds)};
  const auto midnight = chrono::floor<chrono::days>(moment);
  const chrono::year_month_day date(midnight);
  const std::int64_t clock = (moment - midnight).count();
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock / 3600, clock / 60 % 60, clock % 60);
}

}  // namespace skerry::forecast
