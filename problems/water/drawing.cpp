#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "skerry/picture.hpp"
#include "water/network/inp_lines.hpp"
#include "water/water_problem.hpp"

namespace skerry::water {
namespace {

using Places = std::multimap<std::string, Point>;

/// The lines "id x y" of a section. They take no part in a run, so a faulty one is passed over.
Places places_in(InpSections& sections, const std::string& section) {
  Places places;
  for (const InpLine& line : sections[section]) {
    if (line.size() < 3) continue;
    const std::optional<double> x = parse_number(line.word(1, "x"));
    const std::optional<double> y = parse_number(line.word(2, "y"));
    if (x && y) places.emplace(line.word(0, "id"), Point{*x, *y});
  }
  return places;
}

/// Over all load cases, in the file's unit. Unknown if the junction has no limit or is cut off.
double lowest_margin(const Sizing& sizing, const Scorer& scorer, std::size_t junction) {
  double lowest = HUGE_VAL;
  for (std::size_t i = 0; i < sizing.cases.size(); ++i) {
    lowest = std::fmin(
        lowest, scorer.hydraulics(i).heads[junction][0] - sizing.cases[i].least_heads[junction]);
  }
  return std::isfinite(lowest) ? sizing.network.units.length * lowest : Picture::kUnknown;
}

}  // namespace

void WaterProblem::draw(std::span<const double> design, const Report& /*report*/,
                        Picture& picture) {
  const Network& network = sizing().network;
  InpSections sections = sections_of(settings_.network_file);
  Solution solution{{design.begin(), design.end()}, {}};
  scorer().score_in_full(solution);

  const Places coordinates = places_in(sections, "COORDINATES");
  for (std::size_t i = 0; i < network.nodes.size(); ++i) {
    const std::string& id = network.nodes[i].id;
    Picture::Node& node = picture.nodes.emplace_back();
    if (const auto found = coordinates.find(id); found != coordinates.end()) {
      node.place = found->second;
    }
    node.is_source = i >= network.junctions;
    node.name = (node.is_source ? "source " : "junction ") + id;
    if (!node.is_source) node.value = lowest_margin(sizing(), scorer(), i);
  }
  picture.node_value = {"pressure margin", network.units.length_name()};
  picture.sources = "reservoir or tank";

  const Places vertices = places_in(sections, "VERTICES");
  for (std::size_t k = 0; k < network.links.size(); ++k) {
    const Link& link = network.links[k];
    const char* kind = link.is_pipe() ? "pipe" : link.kind == LinkKind::pump ? "pump" : "valve";
    Picture::Link drawn{link.from, link.to, fmt::format("{} {}", kind, link.id)};
    if (const std::size_t decision = sizing().decision_of[k]; decision != kNone) {
      drawn.value = variables()[decision].shown(design[decision]);
      if (drawn.value == 0) continue;
    } else if (link.is_pipe()) {
      drawn.name += fmt::format(": {:.4g} {}", link.diameter * network.units.diameter,
                                network.units.diameter_name());
    }
    const auto [first, last] = vertices.equal_range(link.id);
    for (auto bend = first; bend != last; ++bend) drawn.bends.push_back(bend->second);
    picture.links.push_back(std::move(drawn));
  }
  picture.link_value = {"diameter", network.units.diameter_name()};
  picture.plain_links = "not sized";
  picture.caption =
      fmt::format("Pipes by their diameter, and junctions by their pressure above the minimum{}.",
                  sizing().cases.size() > 1 ? " in their worst load case" : "");
}

}  // namespace skerry::water
