#include "wind/input/turbine_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "skerry/reading.hpp"
#include "wind/input/numbers.hpp"
#include "wind/input/rose_file.hpp"

namespace skerry::wind {
namespace {

/// The column of powers, and how many kW each of its units is.
std::pair<std::string, double> power_column(const Table& table) {
  using Column = std::pair<std::string, double>;
  for (Column column :
       {Column{"power_kw", 1}, {"power_mw", 1000}, {"power_w", 0.001}, {"power", 1}}) {
    if (table.has(column.first)) return column;
  }
  throw InputError(table.header_origin(), "the header has no column power_kw, power_mw or power_w");
}

/// The largest share of the wind's power that the table claims.
double best_efficiency(const Turbine& turbine) {
  constexpr double kAirDensity = 1.225;  // kg/m³
  const double area = std::numbers::pi * turbine.diameter * turbine.diameter / 4;
  double best = 0;
  for (std::size_t i = 0; i < turbine.speeds.size(); ++i) {
    if (turbine.speeds[i] < 3) continue;
    best = std::max(
        best, 2000 * turbine.powers[i] / (kAirDensity * area * std::pow(turbine.speeds[i], 3)));
  }
  return best;
}

}  // namespace

Turbine read_turbine_table(const InputFile& file, double diameter) {
  const Table table(file, {"speed", "thrust_coefficient"},
                    {speed_column_names(),
                     {"thrust_coefficient", "ct", "c_t", "thrust"},
                     {"power"},
                     {"power_kw"},
                     {"power_mw"},
                     {"power_w"}});
  constexpr std::size_t kMostSpeeds = 10'000;
  if (table.rows() > kMostSpeeds) {
    reject_excess(table.origin(kMostSpeeds), kMostSpeeds, "speeds", "thin the curve");
  }
  const auto [column, kilowatts] = power_column(table);
  std::map<double, std::size_t> rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto [entry, is_new] = rows.try_emplace(number_in(table, row, "speed", {0, 100}), row);
    if (is_new) continue;
    throw InputError(table.origin(row),
                     fmt::format("this row repeats the speed of line {}; keep one",
                                 table.origin(entry->second).line));
  }
  if (rows.size() < 2) throw InputError(table.origin(0), "a turbine needs two rows at least");

  Turbine turbine{diameter};
  for (const auto& [speed, row] : rows) {
    turbine.speeds.push_back(speed);
    turbine.powers.push_back(kilowatts * number_in(table, row, column, {0}));
    turbine.thrusts.push_back(number_in(table, row, "thrust_coefficient", {0, 2}));
  }
  // A wrong unit, or a radius for the diameter, puts it far from the 0.45 of real rotors.
  if (const double efficiency = best_efficiency(turbine); efficiency > 1 || efficiency < 0.02) {
    throw InputError(
        table.header_origin(),
        fmt::format("a rated power of {:g} kW would be {:.3g} % of the wind's power through a "
                    "rotor of {:g} m; check 'diameter', and head the column power_kw, power_mw or "
                    "power_w",
                    turbine.rated_power(), 100 * efficiency, diameter));
  }
  return turbine;
}

}  // namespace skerry::wind
