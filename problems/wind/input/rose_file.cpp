#include "wind/input/rose_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>

#include "skerry/reading.hpp"
#include "wind/input/numbers.hpp"

namespace skerry::wind {
namespace {

std::vector<std::string> in_metres_a_second(const std::vector<std::string>& names) {
  return in_units(names, {"m/s"});
}

double bearing_in(const Table& table, std::size_t row) {
  constexpr std::array kCompass{"n", "nne", "ne", "ene", "e", "ese", "se", "sse",
                                "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw"};
  const auto* point =
      std::find(kCompass.begin(), kCompass.end(), plain_word(table.text(row, "direction")));
  if (point != kCompass.end()) return 22.5 * static_cast<double>(point - kCompass.begin());
  const double degrees = number_in(table, row, "direction", {-180, 360});
  return std::fmod(degrees < 0 ? degrees + 360 : degrees, 360);
}

Table rose_table(const InputFile& file) {
  Table table(file, {"direction", "frequency"},
              {in_units({"direction", "wind_direction", "wd", "dir"}, {"deg"}),
               in_units({"frequency", "probability", "freq", "hours"}, {"%", "h"}),
               speed_column_names(),
               in_metres_a_second({"weibull_a", "a", "weibull_c", "c", "weibull_scale", "scale"}),
               {"weibull_k", "k", "weibull_shape", "shape"}});
  const bool has_weibull = table.has("weibull_a") && table.has("weibull_k");
  if (has_weibull == table.has("speed")) {
    throw InputError(table.header_origin(),
                     "beside direction and frequency, a rose has either a column speed (m/s), or "
                     "the columns weibull_a (m/s) and weibull_k");
  }
  return table;
}

}  // namespace

void require_rose_size(std::size_t directions, std::size_t speeds, const Origin& origin) {
  constexpr std::size_t kMostSpeeds = 1000;
  constexpr std::string_view kAdvice = "gather them into wider bins";
  if (directions > kMostDirections) reject_excess(origin, kMostDirections, "directions", kAdvice);
  if (speeds > kMostSpeeds) reject_excess(origin, kMostSpeeds, "speeds in a direction", kAdvice);
}

std::vector<std::string> speed_column_names() {
  return in_metres_a_second({"speed", "wind_speed", "windspeed", "ws", "v"});
}

Rose read_rose_table(const InputFile& file, std::vector<std::string>& warnings) {
  const Table table = rose_table(file);
  const bool is_listed = table.has("speed");
  // By bearing, and then by speed unless there is a distribution.
  std::map<std::pair<double, double>, std::size_t> rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double speed = is_listed ? number_in(table, row, "speed", {0, 100}) : 0;
    const auto [entry, is_new] = rows.try_emplace({bearing_in(table, row), speed}, row);
    if (is_new) continue;
    throw InputError(table.origin(row),
                     fmt::format("this row repeats the direction{} of line {} (0 and 360 are "
                                 "one); keep one row",
                                 is_listed ? " and speed" : "", table.origin(entry->second).line));
  }
  double total = 0;
  for (const auto& [key, row] : rows) total += number_in(table, row, "frequency", {0, 1e12});
  if (total == 0) throw InputError(table.header_origin(), "every frequency is 0");

  Rose rose;
  for (const auto& [key, row] : rows) {
    if (rose.empty() || rose.back().bearing != key.first) rose.push_back({key.first});
    Sector& sector = rose.back();
    sector.frequency = table.number(row, "frequency") / total;
    require_rose_size(rose.size(), sector.winds.size() + 1, table.header_origin());
    if (is_listed) {
      sector.winds.push_back({key.second, sector.frequency});
    } else if (sector.frequency > 0) {
      sector.scale = number_in(table, row, "weibull_a", {0.1, 40});
      sector.shape = number_in(table, row, "weibull_k", {0.1, 20});
    }
  }
  if (rose.size() >= 4 && rose.back().bearing < 2 * std::numbers::pi + 0.01) {
    throw InputError(table.header_origin(), "the directions look like radians; give degrees");
  }
  if (std::abs(total - 1) > 0.02 && std::abs(total - 100) > 2) {
    warnings.push_back(fmt::format(
        "the frequencies in {} add up to {:.6g}, and are scaled to add up to 1", file.name, total));
  }
  return with_listed_speeds(std::move(rose));
}

}  // namespace skerry::wind
