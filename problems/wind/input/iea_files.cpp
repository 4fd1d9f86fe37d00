#include "wind/input/iea_files.hpp"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <initializer_list>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "skerry/reading.hpp"
#include "wind/input/numbers.hpp"
#include "wind/input/rose_file.hpp"

namespace skerry::wind {
namespace {

constexpr std::size_t kMostValues = 200'000;

/// Holds a document to the limits before it is built. An alias counts as all that it stands for,
/// since a few lines of aliases of aliases can stand for billions of values.
class SizeGauge final : public YAML::EventHandler {
 public:
  explicit SizeGauge(const InputFile& file) : file_(file) {}

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    open(mark, anchor);
    close();
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& /*value*/) override {
    OnNull(mark, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // An anchor that is still open contains itself without end.
    count(mark, values_of_.contains(anchor) ? values_of_[anchor] : kMostValues);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor);
  }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    YAML::anchor_t anchor;
    std::size_t values_before;
  };

  [[nodiscard]] Origin origin(const YAML::Mark& mark) const {
    return {file_.name, static_cast<std::size_t>(mark.line + 1)};
  }

  void count(const YAML::Mark& mark, std::size_t values) {
    values_ += values;
    if (values_ <= kMostValues) return;
    reject_excess(origin(mark), kMostValues, "values", "an alias counts as all that it repeats");
  }

  void open(const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() > kDeepestNesting) reject_nesting(origin(mark));
    open_.push_back({anchor, values_});
    count(mark, 1);
  }

  void close() {
    values_of_[open_.back().anchor] = values_ - open_.back().values_before;
    open_.pop_back();
  }

  const InputFile& file_;
  std::size_t values_ = 0;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, std::size_t> values_of_;
};

/// The parser often notices a fault on the line after it.
std::string_view syntax_advice(const InputFile& file, std::size_t number) {
  for (const std::string_view line : {line_of(file, number), line_of(file, number - 1)}) {
    if (line.find('\t') < line.find_first_not_of(" \t")) return "; indent with spaces, not tabs";
    if (!typing_advice(line).empty()) return typing_advice(line);
  }
  return "";
}

class Document {
 public:
  explicit Document(const InputFile& file) : name_(file.name) {
    require_size(file, 2, "YAML");
    // The parser holds a whole bracketed list before it reports any of it.
    const auto starts_value = [](char letter) {
      return letter == ',' || letter == '[' || letter == '{';
    };
    if (std::cmp_greater(std::count_if(file.text.begin(), file.text.end(), starts_value),
                         kMostValues)) {
      reject_excess({name_}, kMostValues, "values", "is it the right file?");
    }
    try {
      std::istringstream stream(file.text);
      SizeGauge gauge(file);
      YAML::Parser(stream).HandleNextDocument(gauge);
      root_ = YAML::Load(file.text);
    } catch (const YAML::Exception& error) {
      const std::size_t line = static_cast<std::size_t>(error.mark.line) + 1;
      throw InputError({name_, line}, fmt::format("this is not valid YAML: {}{}", error.msg,
                                                  syntax_advice(file, line)));
    }
  }

  [[nodiscard]] Origin origin(const YAML::Node& node) const {
    return {name_, static_cast<std::size_t>(node.Mark().line + 1)};
  }

  /// At keys joined by dots, in any letter case. A level called `properties` may come anywhere.
  [[nodiscard]] std::optional<YAML::Node> find(std::string_view path) const {
    return find_below(root_, path, true);
  }

  /// At the first of `paths` that the file has.
  [[nodiscard]] YAML::Node at(std::initializer_list<std::string_view> paths) const {
    for (const std::string_view path : paths) {
      if (const std::optional<YAML::Node> node = find(path)) return *node;
    }
    throw InputError({name_}, fmt::format("it has no {}; give a file in the form of the IEA Wind "
                                          "Task 37 case studies",
                                          *paths.begin()));
  }

  [[nodiscard]] double number(const YAML::Node& node, Range range, std::string_view what) const {
    return number_in(node.IsScalar() ? node.Scalar() : "", range, what, origin(node));
  }

  /// A single number counts as a list of one. `count` is how many there must be, if not 0.
  [[nodiscard]] std::vector<double> numbers(const YAML::Node& node, Range range,
                                            std::string_view what, std::size_t count = 0) const {
    std::vector<double> values;
    if (!node.IsSequence()) values.push_back(number(node, range, what));
    for (std::size_t i = 0; node.IsSequence() && i < node.size(); ++i) {
      values.push_back(number(node[i], range, what));
    }
    if (values.empty() || (count > 0 && values.size() != count)) {
      throw InputError(origin(node), fmt::format("this list has {} numbers but needs {}",
                                                 values.size(), std::max<std::size_t>(count, 1)));
    }
    return values;
  }

  [[nodiscard]] std::vector<Point> points(const YAML::Node& node) const {
    if (!node.IsSequence()) throw InputError(origin(node), "this must be a list of [x, y]");
    std::vector<Point> list;
    for (const YAML::Node& item : node) {
      const std::vector<double> pair = numbers(item, kOnEarth, "a coordinate", 2);
      list.push_back({pair[0], pair[1]});
    }
    return list;
  }

  /// The first `$ref` in a list that names another file.
  [[nodiscard]] std::string reference(const YAML::Node& list) const {
    for (std::size_t i = 0; list.IsSequence() && i < list.size(); ++i) {
      const std::optional<YAML::Node> name = find_below(list[i], "$ref", false);
      if (name && !name->Scalar().empty() && name->Scalar()[0] != '#') return name->Scalar();
    }
    throw InputError(origin(list), "this list has no $ref that names a file");
  }

 private:
  static std::optional<YAML::Node> find_below(const YAML::Node& node, std::string_view path,
                                              bool may_descend) {
    if (path.empty()) return node;
    if (!node.IsMap()) return std::nullopt;
    const std::string_view key = path.substr(0, path.find('.'));
    for (const auto& entry : node) {
      const std::string name = plain_word(entry.first.Scalar());
      std::optional<YAML::Node> found =
          name == key
              ? find_below(entry.second, path.substr(std::min(key.size() + 1, path.size())), true)
          : name == "properties" && may_descend ? find_below(entry.second, path, false)
                                                : std::nullopt;
      if (found) return found;
    }
    return std::nullopt;
  }

  std::string name_;
  YAML::Node root_;
};

}  // namespace

bool is_iea_file(const InputFile& file) {
  const std::string text = "\n" + plain_word(file.text);
  return text.find("\ndefinitions:") != std::string::npos ||
         text.find("\nboundaries:") != std::string::npos;
}

IeaCase read_iea_case(const InputFile& file) {
  if (file.text.find("<WindField") != std::string::npos) {
    throw InputError({file.name}, R"(this scenario is for model = "windflo" or "deem")");
  }
  const Document document(file);
  IeaCase read{
      {},
      document.reference(document.at(
          {"definitions.wind_plant.turbine.items", "definitions.wind_plant.layout.items"})),
      document.reference(document.at({"definitions.plant_energy.wind_resource.items",
                                      "definitions.plant_energy.wind_resource_selection.items"}))};
  if (const std::optional<YAML::Node> eastings = document.find("definitions.position.items.xc")) {
    const std::vector<double> x = document.numbers(*eastings, kOnEarth, "a coordinate");
    const std::vector<double> y = document.numbers(document.at({"definitions.position.items.yc"}),
                                                   kOnEarth, "a coordinate", x.size());
    for (std::size_t i = 0; i < x.size(); ++i) read.places.push_back({x[i], y[i]});
  } else {
    read.places = document.points(document.at({"definitions.position.items"}));
  }
  if (read.places.empty()) throw InputError({file.name}, "it lists no positions");
  return read;
}

Turbine read_iea_turbine(const InputFile& file) {
  const Document document(file);
  Turbine turbine{.curve = Turbine::Curve::cubic, .thrust = 8.0 / 9};
  const std::optional<YAML::Node> diameter = document.find("definitions.rotor.diameter.default");
  turbine.diameter = diameter
                         ? document.number(*diameter, {1, 1000}, "the diameter")
                         : 2 * document.number(document.at({"definitions.rotor.radius.default"}),
                                               {0.5, 500}, "the radius");
  const YAML::Node watts = document.at({"definitions.wind_turbine.rated_power.maximum",
                                        "definitions.wind_turbine_lookup.power.maximum"});
  turbine.powers = {document.number(watts, {1, 1e9}, "the rated power") / 1000};
  for (const char* name : {"cut_in", "rated", "cut_out"}) {
    const std::string key = fmt::format("definitions.operating_mode.{}_wind_speed.default", name);
    const double least = turbine.speeds.empty() ? 0 : turbine.speeds.back() + 0.01;
    turbine.speeds.push_back(
        document.number(document.at({key}), {least, 100}, fmt::format("the {} speed", name)));
  }
  return turbine;
}

Rose read_iea_rose(const InputFile& file) {
  const Document document(file);
  const std::vector<double> bearings = document.numbers(
      document.at({"definitions.wind_inflow.direction.bins"}), {0, 360}, "a direction");
  const std::vector<double> frequencies =
      document.numbers(document.at({"definitions.wind_inflow.direction.frequency",
                                    "definitions.wind_inflow.probability.default"}),
                       {0, 1}, "a frequency", bearings.size());
  const std::vector<double> speeds = document.numbers(
      document.at({"definitions.wind_inflow.speed.bins", "definitions.wind_inflow.speed.default"}),
      {0, 100}, "a speed");
  require_rose_size(bearings.size(), speeds.size(), {file.name});
  std::vector<std::vector<double>> shares(bearings.size(), {1});
  if (speeds.size() > 1) {
    const YAML::Node rows = document.at({"definitions.wind_inflow.speed.frequency"});
    if (!rows.IsSequence() || rows.size() != bearings.size()) {
      throw InputError(
          document.origin(rows),
          fmt::format("this needs one list for each of the {} directions", shares.size()));
    }
    for (std::size_t i = 0; i < shares.size(); ++i) {
      shares[i] = document.numbers(rows[i], {0, 1}, "a frequency", speeds.size());
    }
  }
  Rose rose;
  for (std::size_t i = 0; i < bearings.size(); ++i) {
    Sector& sector = rose.emplace_back(Sector{bearings[i]});
    for (std::size_t k = 0; k < speeds.size(); ++k) {
      sector.winds.push_back({speeds[k], frequencies[i] * shares[i][k]});
    }
  }
  return rose;
}

std::vector<DrawnPolygon> read_iea_boundaries(const InputFile& file) {
  const Document document(file);
  const YAML::Node regions = document.at({"boundaries"});
  if (!regions.IsMap()) {
    throw InputError(document.origin(regions), "this must name each region above its vertices");
  }
  std::vector<DrawnPolygon> polygons;
  for (const auto& region : regions) {
    polygons.push_back({{document.points(region.second)},
                        document.origin(region.first),
                        fmt::format("region '{}'", region.first.Scalar())});
  }
  return polygons;
}

}  // namespace skerry::wind
