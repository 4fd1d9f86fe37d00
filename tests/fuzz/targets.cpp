#include "targets.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "external/declarations.hpp"
#include "external/transcript.hpp"
#include "forecast/series.hpp"
#include "input/decode.hpp"
#include "input/text.hpp"
#include "job/document.hpp"
#include "skerry/duration.hpp"
#include "skerry/reading.hpp"
#include "water/network/design_files.hpp"
#include "wave/input/design_file.hpp"
#include "wind/input/layout_file.hpp"
#include "wind/settings.hpp"

namespace skerry::fuzz {
namespace {

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(std::string("it is not true that ") + promise);
}

bool all_finite(std::span<const double> values) {
  return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

/// Several files in one input, with a line of "%" between them. Those that it lacks are empty.
std::vector<InputFile> files_in(const std::string& bytes, std::size_t count) {
  std::vector<InputFile> files;
  for (std::size_t start = 0; files.size() < count;) {
    const std::size_t end = std::min(bytes.find("\n%\n", start), bytes.size());
    files.push_back(decode_input(std::to_string(files.size()), bytes.substr(start, end - start)));
    start = std::min(end + 3, bytes.size());
  }
  return files;
}

/// Options whose paths are indices into `files`.
Options options_over(const std::vector<InputFile>& files,
                     const std::map<std::string, Value>& keys) {
  std::map<std::string, Options::Given> given;
  for (const auto& [key, value] : keys) given[key] = {value, {"job"}};
  return {"[problem]", {"job"}, given, [&files](const std::string& path, const Origin& /*origin*/) {
            return Options::LoadedFile{files.at(std::stoul(path)), path};
          }};
}

void table(const std::string& bytes) {
  const InputFile file = decode_input("a.csv", bytes);
  require(file.text.find('\r') == std::string::npos, "line ends are plain");
  const std::string shown = printable(bytes);
  require(shown.find('\x1b') == std::string::npos, "messages hold no control codes");
  const Table read(file, {"x", "y"}, {in_units({"speed", "v"}, {"m/s"}), {"power"}, {"power_kw"}});
  require(read.has("x") && read.has("y") && read.rows() > 0, "a table has what was required");
  for (std::size_t row = 0; row < read.rows(); ++row) {
    for (const std::string& column : read.columns()) {
      require(std::isfinite(read.number_if_any(row, column).value_or(0)), "numbers are finite");
    }
  }
}

void job(const std::string& bytes) {
  const std::vector<InputFile> files = files_in(bytes, 2);
  JobDocument document(files[0]);
  for (const std::string_view line : split(files[1].text, '\n')) {
    if (!line.empty()) document.set({std::string(line), "--set"});
  }
  for (const auto& [key, given] : document.problem.keys) {
    const std::string text = toml_text(given.value);
    const JobDocument again({"job.toml", "key = " + text});
    require(!again.top.keys.empty(), "a resolved job reads back");
  }
}

void duration(const std::string& bytes) {
  const std::optional<double> seconds = parse_duration(bytes);
  if (!seconds) return;
  require(*seconds > 0 && std::isfinite(*seconds), "a time is positive");
  require(*seconds < 1 || parse_duration(format_duration(*seconds)), "a time reads back");
}

void climate(const std::string& bytes) {
  const wave::Climate read = sea::read_climate(decode_input("sea.csv", bytes), {4, 0.5, 1.1});
  for (const std::vector<double>& weights : read.weights) {
    require(!weights.empty() && all_finite(weights), "a climate has finite weights");
  }
}

void buoys(const std::string& bytes) {
  using enum wave::PtoMode;
  const InputFile file = decode_input("buoys.csv", bytes);
  const auto has = [&](const char* column) { return file.text.find(column) != std::string::npos; };
  const wave::Farm farm{2, has("k0") ? per_frequency : has("k") ? per_buoy : fixed, 2};
  const Design design = wave::read_design_file(farm, file);
  require(design == wave::read_design_file(farm, {"", wave::write_design_file(farm, design)}),
          "a design reads back");
}

void site(const std::string& bytes) {
  const std::vector<InputFile> files = files_in(bytes, 2);
  const SiteKeys keys{"0", files[1].text.empty() ? "" : "1"};
  Options options = options_over(files, {{"boundary", "0"}, {"exclusions", "1"}});
  const Site read = keys.read(options, std::nullopt);
  require(std::isfinite(read.border_length()), "a site has a border");
}

wind::Farm wind_farm(const std::vector<InputFile>& files, std::map<std::string, Value> keys) {
  keys.emplace("turbines", std::int64_t{1});
  Options options = options_over(files, keys);
  wind::Farm farm = read_settings<wind::WindSettings>(options).farm.value();
  require(std::isfinite(farm.plant.lone_energy(0)), "a lone turbine's energy is finite");
  return farm;
}

/// A rose, a turbine and a layout.
void wind_tables(const std::string& bytes) {
  const std::vector<InputFile> files = files_in(bytes, 3);
  const wind::Farm farm = wind_farm(files, {{"model", "deem"},
                                            {"rose", "0"},
                                            {"turbine", "1"},
                                            {"diameter", 150.0},
                                            {"boundary", "circle:900"},
                                            {"hub_heights", std::vector{80.0, 100.0}}});
  const Design design = wind::read_layout(farm, files[2], false);
  require(design == wind::read_layout(farm, {"", wind::write_layout(farm, design)}, false),
          "a layout reads back");
}

void scenario(const std::string& bytes) {
  wind_farm(files_in(bytes, 1), {{"model", "windflo"}, {"scenario", "0"}});
}

/// A case, a turbine, a rose and a boundary.
void iea(const std::string& bytes) {
  wind_farm(files_in(bytes, 4),
            {{"scenario", "0"}, {"turbine", "1"}, {"rose", "2"}, {"boundary", "3"}});
}

void check_designs(const water::Sizing& sizing, const InputFile& network) {
  const Design design(sizing.decisions.size(), 1);
  require(water::read_sizes(sizing, decode_input("", water::sizes_csv(sizing, design))) == design,
          "a design reads back");
  require(!water::sized_inp(sizing, network, design).empty(), "a network can be exported");
}

void network(const std::string& bytes) {
  const InputFile file = decode_input("net.inp", bytes);
  const InputFile sizes{"sizes.csv", "diameter,cost,roughness\n50,1,90\n100,2,120\n"};
  check_designs(water::Sizing({file, sizes, {}, {}, {20, {}}, {}, false, {}}), file);
}

/// A catalogue, decisions, load cases, pressures and a design.
void sizing(const std::string& bytes) {
  const std::vector<InputFile> files = files_in(bytes, 5);
  const InputFile town{"town.inp",
                       "[JUNCTIONS]\nA 0 1 day\nB 0 2\n[RESERVOIRS]\nR 70\n[PATTERNS]\nday 1 2\n"
                       "[PIPES]\np R A 800 300 120\nq A B 500 200 120\n[OPTIONS]\nUnits LPS\n"};
  const water::Sizing read({town, files[0], files[1], files[2], {{}, files[3]}, {}, false, {}});
  require(water::read_sizes(read, files[4]).size() == read.decisions.size(), "a design is whole");
}

void scada(const std::string& bytes) {
  forecast::Format format;
  const forecast::Series read(decode_input("scada.csv", bytes), format, {"wind_speed", "power"});
  for (std::size_t i = 0; i < read.readings().size(); ++i) {
    require(all_finite(read.readings()[i].values), "readings are finite");
    require(read.reading_at(read.readings()[i].time) == i, "readings are in order of time");
  }
}

void declaration(const std::string& bytes) {
  const auto unless_unfit = [&](auto parse) {
    try {
      require(!parse(bytes).empty(), "an item declares something");
    } catch (const std::invalid_argument&) {
      // The settings turn this into an InputError.
    }
  };
  unless_unfit(external::parse_variables);
  unless_unfit(external::parse_objectives);
  unless_unfit(external::parse_constraints);
}

/// What a user's program prints, in pieces that "|" parts.
void transcript(const std::string& bytes) {
  external::Transcript read({"mass", "stress"});
  read.next_design(true);
  for (const std::string_view piece : split(bytes, '|')) {
    read.add_output(piece);
    if (!read.answer()) continue;
    require(all_finite(read.answer()->values), "an answer is finite");
    read.next_design(false);
  }
  read.end_output();
  require(read.last_words().find('\x1b') == std::string::npos, "messages hold no control codes");
}

}  // namespace

const std::map<std::string, Target>& targets() {
  static const std::map<std::string, Target> all{{"buoys", buoys},
                                                 {"climate", climate},
                                                 {"declaration", declaration},
                                                 {"duration", duration},
                                                 {"iea", iea},
                                                 {"job", job},
                                                 {"network", network},
                                                 {"scada", scada},
                                                 {"scenario", scenario},
                                                 {"site", site},
                                                 {"sizing", sizing},
                                                 {"table", table},
                                                 {"transcript", transcript},
                                                 {"wind", wind_tables}};
  return all;
}

}  // namespace skerry::fuzz
