#include "wind/input/scenario_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <pugixml.hpp>

#include "skerry/reading.hpp"
#include "wind/input/numbers.hpp"

namespace skerry::wind {
namespace {

constexpr std::size_t kMostObstacles = 1000;

/// Stops at the first node that lies too deep.
struct DepthGauge : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& node) override {
    last = node;
    return static_cast<std::size_t>(depth()) < kDeepestNesting;
  }

  pugi::xml_node last;
};

class Reader {
 public:
  explicit Reader(const InputFile& file) : file_(file) {
    require_size(file, 2, "XML");
    const pugi::xml_parse_result result = document_.load_buffer(
        file.text.data(), file.text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (DepthGauge gauge; !document_.traverse(gauge)) reject_nesting(origin(gauge.last));
    if (result) return;
    const Origin fault = origin_at(file, result.offset);
    const std::string_view advice = typing_advice(line_of(file, fault.line));
    throw InputError(
        fault, fmt::format("this is not a scenario in XML ({}){}", plain_word(result.description()),
                           advice.empty() ? R"(; a YAML case needs model = "iea37")" : advice));
  }

  [[nodiscard]] Scenario scenario() const {
    const pugi::xml_node root = document_.document_element();
    const pugi::xml_node parameters = required(root, "Parameters");
    Scenario scenario{rose(required(root, "Angles")),
                      {value(required(parameters, "Width"), {1, 1e7}),
                       value(required(parameters, "Height"), {1, 1e7})},
                      {},
                      {},
                      {}};
    for (const pugi::xml_node node : children(child(root, "Obstacles"), "obstacle")) {
      if (scenario.obstacles.size() == kMostObstacles) {
        reject_excess(origin(node), kMostObstacles, "obstacles", "merge those that touch");
      }
      const Point lower{attribute(node, "xmin", kOnEarth), attribute(node, "ymin", kOnEarth)};
      scenario.obstacles.push_back(
          rectangle(lower, {attribute(node, "xmax", {lower.x, kOnEarth.upper}),
                            attribute(node, "ymax", {lower.y, kOnEarth.upper})}));
    }
    if (const pugi::xml_node node = child(parameters, "NTurbines")) {
      const double count = value(node, {1, 1e9});
      if (count != std::floor(count)) throw InputError(origin(node), "NTurbines must be whole");
      scenario.turbines = static_cast<std::size_t>(count);
    }
    if (const pugi::xml_node node = child(parameters, "WakeFreeEnergy")) {
      scenario.lone_energy = value(node, {1e-9});
    }
    return scenario;
  }

 private:
  [[nodiscard]] Rose rose(pugi::xml_node angles) const {
    const std::vector<pugi::xml_node> nodes = children(angles, "angle");
    if (nodes.size() != kTopHatSectors) {
      throw InputError(
          origin(angles),
          fmt::format("there are {} angles; a scenario has {}, one for each 15 degrees",
                      nodes.size(), kTopHatSectors));
    }
    Rose sectors(kTopHatSectors);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      // The competition goes by the order alone, which comes to the same in its files.
      std::size_t bin = i;
      if (!attribute_named(nodes[i], "theta").empty()) {
        const double theta = attribute(nodes[i], "theta", {0, 345});
        bin = static_cast<std::size_t>(theta / 15);
        if (std::fmod(theta, 15) != 0 || sectors[bin].shape > 0) {
          throw InputError(origin(nodes[i]), "theta must be each of 0, 15 ... 345 once");
        }
      }
      sectors[bin] = {.bearing = top_hat_bearing(bin),
                      .frequency = attribute(nodes[i], "omega", {0, 1}),
                      .scale = attribute(nodes[i], "c", {0, 100}),
                      .shape = attribute(nodes[i], "k", {1e-9, 100})};
    }
    return sectors;
  }

  [[nodiscard]] Origin origin(pugi::xml_node node) const {
    return origin_at(file_, std::max<std::ptrdiff_t>(node.offset_debug(), 0));
  }

  /// A stray element may be a misspelt one, whose obstacle would be lost.
  [[nodiscard]] std::vector<pugi::xml_node> children(pugi::xml_node parent,
                                                     std::string_view name) const {
    std::vector<pugi::xml_node> nodes;
    for (const pugi::xml_node node : parent.children()) {
      if (node.type() != pugi::node_element) continue;
      if (plain_word(node.name()) != name) {
        throw InputError(origin(node), fmt::format("<{}> can hold only <{}>, not <{}>",
                                                   parent.name(), name, node.name()));
      }
      nodes.push_back(node);
    }
    return nodes;
  }

  static pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
    return parent.find_child(
        [&](pugi::xml_node node) { return plain_word(node.name()) == plain_word(name); });
  }

  static pugi::xml_attribute attribute_named(pugi::xml_node node, std::string_view name) {
    return node.find_attribute(
        [&](pugi::xml_attribute each) { return plain_word(each.name()) == name; });
  }

  [[nodiscard]] pugi::xml_node required(pugi::xml_node parent, std::string_view name) const {
    if (const pugi::xml_node node = child(parent, name)) return node;
    throw InputError(origin(parent), fmt::format("<{}> has no <{}>", parent.name(), name));
  }

  [[nodiscard]] double value(pugi::xml_node node, Range range) const {
    return number_in(node.child_value(), range, node.name(), origin(node));
  }

  [[nodiscard]] double attribute(pugi::xml_node node, const char* name, Range range) const {
    if (const pugi::xml_attribute found = attribute_named(node, name)) {
      return number_in(found.value(), range, name, origin(node));
    }
    throw InputError(origin(node), fmt::format("<{}> has no {}=\"...\"", node.name(), name));
  }

  const InputFile& file_;
  pugi::xml_document document_;
};

}  // namespace

Scenario read_scenario(const InputFile& file) { return Reader(file).scenario(); }

}  // namespace skerry::wind
