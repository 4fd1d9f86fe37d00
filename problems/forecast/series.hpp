#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/input.hpp"
#include "skerry/state.hpp"

namespace skerry::forecast {

/// What a SCADA file measures, in the order of `kSignalNames`.
enum Signal : std::size_t { kSpeed, kPower, kDirection, kSignals };
constexpr std::array<const char*, kSignals> kSignalNames{"wind_speed", "power", "direction"};

/// `kSignals` for any other name.
Signal signal_named(std::string_view name);

/// How to read a SCADA file.
struct Format {
  // A heading that is empty stands for any of the usual ones.
  std::string time_column;
  std::array<std::string, kSignals> columns;
  std::string power_unit = "kW";
  std::string date_order;
  std::int64_t step = 10;  ///< Minutes.
  double max_wind_speed = 40;
  std::optional<double> max_power;

  void state(Archive& archive);
};

struct Reading {
  std::int64_t time = 0;  ///< Seconds since 1970, on the grid.
  std::size_t row = 0;    ///< Of the file's table.
  std::array<double, kSignals> values{};
};

/// Why a row is left out.
enum class Flaw { none, no_stamp, off_grid, missing, impossible, repeated };

/// As in "3 rows with ...".
std::string_view in_words(Flaw flaw);

/// The usable rows of a SCADA file, in order of time. Nothing is filled in.
class Series {
 public:
  struct Row {
    std::optional<std::int64_t> time;
    Flaw flaw = Flaw::none;
  };

  /// Reads the signals among `names`. A `format` with no `max_power` gets one from the first
  /// `training_share` of the time, and one with no `date_order` that which the dates show.
  Series(const InputFile& file, Format& format, const std::vector<std::string>& names,
         double training_share = 1);

  [[nodiscard]] const std::vector<Reading>& readings() const { return readings_; }
  /// All of the file's, in its order.
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] bool is_utc() const { return is_utc_; }
  /// Whether reading `last` ends a run of `length` with no gap.
  [[nodiscard]] bool ends_run(std::size_t last, std::size_t length) const;
  [[nodiscard]] std::optional<std::size_t> reading_at(std::int64_t time) const;
  /// When this share of the readings' time has passed. A lone stamp at either end, which may be
  /// decades out, does not count. There must be a reading.
  [[nodiscard]] std::int64_t time_after(double share) const;
  /// What was mended or left out, with counts; empty for a perfect file.
  [[nodiscard]] std::string flaws() const;

 private:
  void snap_to_grid();
  void drop_impossible(Format& format, double training_share);
  void drop_repeats();

  std::int64_t step_;  ///< Seconds.
  std::vector<Reading> readings_;
  std::vector<Row> rows_;
  bool is_utc_ = false;
  std::size_t respelled_ = 0;
  std::size_t snapped_ = 0;
};

}  // namespace skerry::forecast
