#include "wave/input/design_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "skerry/reading.hpp"

namespace skerry::wave {
namespace {

std::vector<std::vector<std::string>> pto_units(const Farm& farm) {
  std::vector<std::vector<std::string>> lists;
  for (const PtoMode mode : {PtoMode::per_buoy, PtoMode::per_frequency}) {
    for (const std::string& column : pto_columns({1, mode, farm.frequencies})) {
      lists.push_back(in_units({column}, {column.front() == 'k' ? "n/m" : "ns/m"}));
    }
  }
  return lists;
}

void check_frequencies(const Table& table, const Farm& farm) {
  std::size_t count = 0;
  while (table.has(fmt::format("k{}", count)) && table.has(fmt::format("d{}", count))) ++count;
  // A column that is merely missing has its own message.
  if (count < 2 || count == farm.frequencies || table.has(fmt::format("k{}", count)) ||
      table.has(fmt::format("d{}", count)))
    return;
  throw InputError(table.header_origin(),
                   fmt::format("the job has frequencies = {0} but this file has PTO columns for "
                               "{1}; use --set problem.frequencies={1}",
                               farm.frequencies, count));
}

void check_pto_columns(const Table& table, const Farm& farm) {
  const PtoMode expected = farm.pto_mode;
  const auto name_of = [](PtoMode mode) { return pto_mode_names()[static_cast<int>(mode)]; };
  const auto described = [&](PtoMode mode) {
    return mode == PtoMode::per_buoy
               ? "k,d"
               : fmt::format("k0 to k{0} and d0 to d{0}", farm.frequencies - 1);
  };
  const auto has = [&](const std::string& column) { return table.has(column); };
  const auto uses = [&](PtoMode mode) {
    const std::vector<std::string> columns = pto_columns({1, mode, farm.frequencies});
    return std::any_of(columns.begin(), columns.end(), has);
  };
  const auto fail = [&](const std::string& cause) {
    throw InputError(table.header_origin(), cause);
  };

  PtoMode found = uses(PtoMode::per_buoy) ? PtoMode::per_buoy : PtoMode::fixed;
  if (uses(PtoMode::per_frequency)) {
    if (found != PtoMode::fixed)
      fail("there are PTO columns both per buoy and per frequency; keep one kind");
    found = PtoMode::per_frequency;
    check_frequencies(table, farm);
  }
  for (const std::string& column : pto_columns({1, found, farm.frequencies})) {
    if (has(column)) continue;
    fail(fmt::format("the header has no column '{}'; a {} PTO needs {}", column, name_of(found),
                     described(found)));
  }
  if (found == expected) return;
  if (found == PtoMode::fixed) {
    fail(
        fmt::format("the job has pto = \"{}\" but this file has no PTO columns; add {}, or use "
                    "--set problem.pto=fixed",
                    name_of(expected), described(expected)));
  }
  fail(
      fmt::format("this file has the PTO columns {} but the job has pto = \"{}\"; use "
                  "--set problem.pto={}",
                  described(found), name_of(expected), name_of(found)));
}

}  // namespace

std::vector<std::string> pto_mode_names() { return {"fixed", "per-buoy", "per-frequency"}; }

std::vector<std::string> pto_columns(const Farm& farm) {
  const std::size_t settings = farm.settings();
  std::vector<std::string> columns;
  for (const std::string letter : {"k", "d"}) {
    for (std::size_t l = 0; l < settings; ++l) {
      columns.push_back(settings == 1 ? letter : letter + std::to_string(l));
    }
  }
  return columns;
}

Design read_design_file(const Farm& farm, const InputFile& file) {
  const Table table(file, {"x", "y"}, pto_units(farm));
  check_pto_columns(table, farm);
  if (table.rows() != farm.buoys) {
    throw InputError(table.origin(std::min(table.rows() - 1, farm.buoys)),
                     fmt::format("the job has buoys = {} but this file lists {}; give one row for "
                                 "each buoy, or use --set problem.buoys={}",
                                 farm.buoys, table.rows(), table.rows()));
  }
  const std::vector<std::string> columns = pto_columns(farm);
  Design design;
  Design settings;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    design.push_back(table.number(row, "x"));
    design.push_back(table.number(row, "y"));
    for (const std::string& column : columns) settings.push_back(table.number(row, column));
  }
  design.insert(design.end(), settings.begin(), settings.end());
  return design;
}

std::string write_design_file(const Farm& farm, std::span<const double> design) {
  std::string text = "x,y";
  for (const std::string& column : pto_columns(farm)) text += "," + column;
  for (std::size_t i = 0; i < farm.buoys; ++i) {
    text += fmt::format("\n{},{}", design[2 * i], design[2 * i + 1]);
    for (const double setting : design.subspan(farm.stiffness_index(i, 0), 2 * farm.settings())) {
      text += fmt::format(",{}", setting);
    }
  }
  return text + "\n";
}

}  // namespace skerry::wave
