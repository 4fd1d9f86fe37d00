#include "forecast/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "forecast/stamps.hpp"
#include "skerry/reading.hpp"

namespace skerry::forecast {
namespace {

using Names = std::vector<std::string>;

/// A stamp within this share of a step from the grid belongs to it: 30 s in ten minutes.
constexpr double kSnap = 0.05;
/// Degrees. A nacelle may wind up by two turns.
constexpr double kMostDirection = 720;

/// The name by which a `Table` knows a heading.
std::string column_of(const std::string& heading) {
  const Table table({"the heading '" + heading + "'", csv_cell(heading) + ",-\n0"}, {});
  return table.columns().front();
}

/// With the unit that the column may state.
Names headings_of(Signal signal, const Format& format) {
  const std::array<Names, kSignals> usual{
      {{"wind_speed", "windspeed", "speed", "wind", "ws"},
       {"power", "active_power", "activepower", "kw"},
       {"direction", "wind_direction", "nacelle_position", "wd"}}};
  const std::array<std::string, kSignals> units{"m/s", plain_word(format.power_unit), "deg"};
  const std::string& heading = format.columns[signal];
  return in_units(heading.empty() ? usual[signal] : Names{column_of(heading)}, {units[signal]});
}

Table table_of(const InputFile& file, const Names& required, const std::vector<Names>& synonyms) {
  try {
    return {file, required, synonyms};
  } catch (const InputError& error) {
    const std::string message = error.what();
    const auto says = [&](const char* words) { return message.find(words) != std::string::npos; };
    if (!says("no column") && !says("no header") && !says("two columns")) throw;
    throw InputError({message + " (or see these keys of the job"},
                     "inputs, wind_speed_column, power_column, direction_column)");
  }
}

Names time_columns(const Table& table, const std::string& heading) {
  if (!heading.empty()) return {column_of(heading)};
  for (const char* name : {"timestamp", "time_stamp", "datetime", "date_time", "date/time",
                           "date_and_time", "dttm", "time_utc", "timestamp_utc"}) {
    if (table.has(name)) return {name};
  }
  Names names{"date", "time"};
  std::erase_if(names, [&](const std::string& name) { return !table.has(name); });
  if (!names.empty()) return names;
  throw InputError(table.header_origin(),
                   "no column is called 'time', 'date' or 'timestamp'; rename the one with the "
                   "stamps, or name it in the job's key 'time_column'");
}

/// Far above any real output, and far below the 9999 and the like that mark a failed sensor,
/// however often they stand.
std::optional<double> power_limit(const std::vector<Reading>& readings, std::int64_t before) {
  std::vector<double> powers;
  for (const Reading& reading : readings) {
    if (reading.time < before && reading.values[kPower] > 0)
      powers.push_back(reading.values[kPower]);
  }
  if (powers.empty()) return std::nullopt;
  std::sort(powers.begin(), powers.end());
  powers.erase(std::unique(powers.begin(), powers.end()), powers.end());
  return 3 * powers[(powers.size() - 1) * 99 / 100];
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

Signal signal_named(std::string_view name) {
  return static_cast<Signal>(std::find(kSignalNames.begin(), kSignalNames.end(), name) -
                             kSignalNames.begin());
}

void Format::state(Archive& archive) {
  archive.field("time_column", time_column);
  for (std::size_t i = 0; i < kSignals; ++i) {
    archive.field(std::string(kSignalNames[i]) + "_column", columns[i]);
  }
  archive.field("power_unit", power_unit);
  archive.field("date_order", date_order);
  archive.field("step", step);
  archive.field("max_wind_speed", max_wind_speed);
  archive.field("max_power", max_power ? *max_power : max_power.emplace(HUGE_VAL));
}

std::string_view in_words(Flaw flaw) {
  constexpr std::array kWords{"",
                              "no stamp",
                              "a stamp off the grid",
                              "a missing value",
                              "an impossible value",
                              "a repeated stamp"};
  return kWords.at(static_cast<std::size_t>(flaw));
}

Series::Series(const InputFile& file, Format& format, const Names& names, double training_share)
    : step_(60 * format.step) {
  std::vector<Signal> signals;
  Names columns;
  std::vector<Names> synonyms;
  for (const Signal signal : {kSpeed, kPower, kDirection}) {
    if (std::count(names.begin(), names.end(), kSignalNames[signal]) == 0) continue;
    signals.push_back(signal);
    synonyms.push_back(headings_of(signal, format));
    columns.push_back(synonyms.back().front());
  }
  const Table table = table_of(file, columns, synonyms);
  const Stamps stamps =
      read_stamps(table, time_columns(table, format.time_column), format.date_order);
  if (format.date_order.empty()) format.date_order = stamps.order;
  is_utc_ = stamps.is_utc;
  respelled_ = stamps.respelled;
  for (const auto& time : stamps.seconds)
    rows_.push_back({time, time ? Flaw::none : Flaw::no_stamp});
  snap_to_grid();

  for (std::size_t row = 0; row < rows_.size(); ++row) {
    Reading reading{rows_[row].time.value_or(0), row};
    for (std::size_t i = 0; i < signals.size() && rows_[row].flaw == Flaw::none; ++i) {
      const std::optional<double> value = table.number_if_any(row, columns[i]);
      reading.values[signals[i]] = value.value_or(0);
      if (!value) rows_[row].flaw = Flaw::missing;
    }
    if (rows_[row].flaw == Flaw::none) readings_.push_back(reading);
  }
  std::stable_sort(readings_.begin(), readings_.end(),
                   [](const Reading& a, const Reading& b) { return a.time < b.time; });
  drop_impossible(format, training_share);
  drop_repeats();
}

/// The grid passes through the whole minute that most stamps are nearest to.
void Series::snap_to_grid() {
  const auto remainder = [&](std::int64_t seconds) { return (seconds % step_ + step_) % step_; };
  std::vector<std::size_t> votes(step_ / 60);
  for (const Row& row : rows_) {
    if (row.time) ++votes[remainder(*row.time + 30) / 60];
  }
  const std::int64_t phase = 60 * (std::max_element(votes.begin(), votes.end()) - votes.begin());
  for (Row& row : rows_) {
    if (!row.time) continue;
    const std::int64_t late = remainder(*row.time - phase + step_ / 2) - step_ / 2;
    if (std::abs(late) > std::llround(kSnap * static_cast<double>(step_))) {
      row.flaw = Flaw::off_grid;
    } else if (late != 0) {
      *row.time -= late;
      ++snapped_;
    }
  }
}

void Series::drop_impossible(Format& format, double training_share) {
  if (!format.max_power && !readings_.empty())
    format.max_power = power_limit(readings_, time_after(training_share));
  const double max_power = format.max_power.value_or(HUGE_VAL);
  std::erase_if(readings_, [&](const Reading& reading) {
    const auto [speed, power, direction] = reading.values;
    // A turbine that stands still draws a little power.
    const bool is_possible = speed >= 0 && speed <= format.max_wind_speed && power <= max_power &&
                             power >= -max_power / 10 && std::abs(direction) <= kMostDirection;
    if (!is_possible) rows_[reading.row].flaw = Flaw::impossible;
    return !is_possible;
  });
}

void Series::drop_repeats() {
  for (std::size_t i = 1; i < readings_.size(); ++i) {
    if (readings_[i].time == readings_[i - 1].time) rows_[readings_[i].row].flaw = Flaw::repeated;
  }
  std::erase_if(readings_,
                [&](const Reading& reading) { return rows_[reading.row].flaw == Flaw::repeated; });
}

bool Series::ends_run(std::size_t last, std::size_t length) const {
  return last + 1 >= length && readings_[last].time - readings_[last + 1 - length].time ==
                                   static_cast<std::int64_t>(length - 1) * step_;
}

std::int64_t Series::time_after(double share) const {
  std::size_t first = 0;
  std::size_t last = readings_.size() - 1;
  while (first < last && readings_[first + 1].time - readings_[first].time > kDaySeconds + step_)
    ++first;
  while (first < last && readings_[last].time - readings_[last - 1].time > kDaySeconds + step_)
    --last;
  const std::int64_t slots = (readings_[last].time - readings_[first].time) / step_ + 1;
  // The small term keeps 0.8 of 10 slots from rounding down to 7.
  return readings_[first].time +
         static_cast<std::int64_t>(share * static_cast<double>(slots) + 1e-6) * step_;
}

std::optional<std::size_t> Series::reading_at(std::int64_t time) const {
  const auto found = std::ranges::lower_bound(readings_, time, {}, &Reading::time);
  if (found == readings_.end() || found->time != time) return std::nullopt;
  return found - readings_.begin();
}

std::string Series::flaws() const {
  Names counts;
  const auto add = [&](std::size_t count, std::string_view noun, const std::string& rest) {
    if (count > 0) counts.push_back(counted(count, noun) + " " + rest);
  };
  add(respelled_, "date", "read from another spelling");
  add(snapped_, "stamp", "moved onto the grid");
  for (const Flaw flaw :
       {Flaw::no_stamp, Flaw::off_grid, Flaw::missing, Flaw::impossible, Flaw::repeated}) {
    add(std::count_if(rows_.begin(), rows_.end(), [&](const Row& row) { return row.flaw == flaw; }),
        "row", fmt::format("left out for {}", in_words(flaw)));
  }
  std::size_t gaps = 0;
  std::int64_t lacking = 0;
  for (std::size_t i = 1; i < readings_.size(); ++i) {
    const std::int64_t steps = (readings_[i].time - readings_[i - 1].time) / step_;
    gaps += steps > 1 ? 1 : 0;
    lacking += steps - 1;
  }
  add(gaps, "gap", fmt::format("of {} in all", counted(lacking, "step")));
  return fmt::format("{}", fmt::join(counts, "; "));
}

}  // namespace skerry::forecast
