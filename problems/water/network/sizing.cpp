#include "water/network/sizing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "skerry/memory_limits.hpp"
#include "skerry/reading.hpp"
#include "water/network/footprint.hpp"
#include "water/network/inp_options.hpp"
#include "water/network/junction_groups.hpp"

namespace skerry::water {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr std::size_t kMostSizes = 255;
constexpr std::size_t kMostLoadCases = 10'000;

bool is_given(const Table& table, std::size_t row, const char* column) {
  return table.has(column) && !table.text(row, column).empty();
}

double not_negative(const Table& table, std::size_t row, const char* column) {
  const double value = table.number(row, column);
  if (value >= 0) return value;
  throw InputError(table.origin(row),
                   fmt::format("the {} is {}; it must not be negative", column, value));
}

std::vector<std::string> roughness_names(const Network& network) {
  if (network.friction == Friction::hazen_williams) return {"roughness", "roughness_c"};
  if (network.friction == Friction::chezy_manning) return {"roughness", "roughness_n"};
  return in_units({"roughness"}, {network.units.metric ? "mm" : "mft"});
}

std::vector<Size> read_catalogue(const InputFile& file, const Network& network) {
  const std::vector<std::string> money{"$", std::string("$/") + network.units.length_name()};
  const Table table(
      file, {"diameter", "cost"},
      {in_units({"diameter"}, {network.units.diameter_name()}), in_units({"cost"}, money),
       in_units({"major_road_cost"}, money), roughness_names(network)});
  if (table.rows() < 2 || table.rows() > kMostSizes) {
    throw InputError(table.header_origin(),
                     fmt::format("a catalogue needs 2 to {} sizes", kMostSizes));
  }
  std::vector<Size> sizes;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Size size{not_negative(table, row, "diameter"), not_negative(table, row, "cost")};
    size.major_road_cost = is_given(table, row, "major_road_cost")
                               ? not_negative(table, row, "major_road_cost")
                               : size.cost;
    if (size.diameter > 0 && is_given(table, row, "roughness")) {
      size.roughness = table.number(row, "roughness");
      if (*size.roughness <= 0)
        throw InputError(table.origin(row), "the roughness must be above 0");
    }
    for (const Size& earlier : sizes) {
      if (earlier.diameter != size.diameter) continue;
      throw InputError(table.origin(row),
                       fmt::format("diameter {} is listed twice", size.diameter));
    }
    sizes.push_back(size);
  }
  std::sort(sizes.begin(), sizes.end(), [](auto& a, auto& b) { return a.diameter < b.diameter; });
  return sizes;
}

void add_decision(Sizing& sizing, std::size_t link, bool major_road,
                  const std::set<std::size_t>& switched, const Origin& origin) {
  Link& pipe = sizing.network.links[link];
  if (sizing.decision_of[link] != kNone) {
    throw InputError(origin, fmt::format("pipe '{}' is listed twice", pipe.id));
  }
  if (switched.contains(link) && sizing.sizes.front().diameter == 0) {
    throw InputError(origin,
                     fmt::format("a control switches pipe '{}', so it cannot have the choice "
                                 "of no pipe; leave it out of the decisions",
                                 pipe.id));
  }
  pipe.state.status = Status::open;
  sizing.decision_of[link] = sizing.decisions.size();
  sizing.decisions.push_back(link);
  const double length = pipe.length * sizing.network.units.length;
  for (const Size& size : sizing.sizes) {
    sizing.costs.push_back(length * (major_road ? size.major_road_cost : size.cost));
  }
}

void read_decisions(Sizing& sizing, const std::optional<InputFile>& file) {
  const Network& network = sizing.network;
  sizing.decision_of.assign(network.links.size(), kNone);
  std::set<std::size_t> switched;
  for (const Control& control : network.controls) switched.insert(control.link);
  const auto require_room_for = [&](std::size_t decisions) {
    require_room(footprint(network, decisions * sizing.sizes.size(), 1), {network.file},
                 "size fewer pipes with 'decisions', or shorten the catalogue");
  };
  if (file) {
    const Table table(*file, {"pipe"});
    require_room_for(std::min(table.rows(), network.links.size()));
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const bool major = is_given(table, row, "major_road") && table.number(row, "major_road") != 0;
      add_decision(sizing, pipe_in(table, row, network), major, switched, table.origin(row));
    }
    return;
  }
  require_room_for(network.links.size());
  for (std::size_t i = 0; i < network.links.size(); ++i) {
    if (network.links[i].is_pipe())
      add_decision(sizing, i, false, switched, {network.file, network.links[i].line});
  }
  if (sizing.decisions.empty()) throw InputError({network.file, 1}, "there are no [PIPES] to size");
}

/// A head for each junction. Those that a file leaves out get `everywhere`, or else `otherwise`.
std::vector<double> limit_heads(const Network& network, const PressureLimit& limit,
                                const char* column, double otherwise) {
  std::vector<double> heads(network.junctions, limit.everywhere.value_or(otherwise));
  if (limit.by_junction) {
    const Table table(*limit.by_junction, {"node", column},
                      {in_units({column}, {network.units.length_name()})});
    std::vector<bool> seen(network.junctions);
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::size_t junction = junction_in(table, row, "node", network);
      if (seen[junction]) {
        throw InputError(table.origin(row),
                         "node '" + table.text(row, "node") + "' is listed twice");
      }
      seen[junction] = true;
      heads[junction] =
          matches(table.text(row, column), "NONE") ? otherwise : table.number(row, column);
    }
    const auto missing = std::find(seen.begin(), seen.end(), false);
    if (missing != seen.end() && !limit.everywhere && otherwise < 0) {
      throw InputError(table.origin(table.rows() - 1),
                       fmt::format("the file ends with no row for junction '{}'; give it a "
                                   "pressure or 'none', or set default_min_pressure",
                                   network.nodes[missing - seen.begin()].id));
    }
  }
  for (std::size_t i = 0; i < heads.size(); ++i) {
    heads[i] = network.nodes[i].elevation + heads[i] / network.units.length;
  }
  return heads;
}

LoadCase load_case(const Network& network, const Load& load, std::vector<double> least_heads) {
  const auto period =
      static_cast<std::size_t>((network.pattern_start + load.seconds) / network.pattern_step);
  const auto factor = [&](std::size_t pattern) {
    if (pattern == kNone || network.patterns[pattern].empty()) return 1.0;
    return network.patterns[pattern][period % network.patterns[pattern].size()];
  };
  LoadCase result{load, std::vector<double>(network.junctions), {}, {}, std::move(least_heads)};
  for (std::size_t i = 0; i < network.junctions; ++i) {
    for (const Demand& demand : network.nodes[i].demands) {
      result.demands[i] +=
          demand.base * factor(demand.pattern) * network.demand_multiplier * load.demand_multiplier;
    }
  }
  if (load.fire_junction != kNone) result.demands[load.fire_junction] += load.fire_flow;
  for (const Node& node : network.nodes)
    result.heads.push_back(node.head * factor(node.head_pattern));
  for (const Link& link : network.links) {
    const double speed = factor(link.speed_pattern);
    result.states.push_back(link.speed_pattern == kNone
                                ? link.state
                                : LinkState{speed > 0 ? Status::open : Status::closed, speed});
  }
  for (const Control& control : network.controls) {
    if (control.junction == kNone) result.states[control.link] = control.state;
  }
  return result;
}

void read_load_cases(Sizing& sizing, const InputFile& file) {
  const Network& network = sizing.network;
  const Table table(
      file, {"name"},
      {in_units({"hour"}, {"h"}), in_units({"fire_flow"}, {flow_unit_name(network.units)}),
       in_units({"min_pressure"}, {network.units.length_name()})});
  if (table.rows() > kMostLoadCases) {
    reject_excess(table.origin(kMostLoadCases), kMostLoadCases, "load cases", "keep the worst");
  }
  require_room(footprint(network, sizing.costs.size(), 1 + table.rows()), table.header_origin(),
               "keep only the worst load cases");
  table.reject_other_columns({"name", "hour", "demand_multiplier", "fire_node", "fire_flow",
                              "min_pressure", "notes", "remarks"});
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Load load{table.text(row, "name")};
    if (is_given(table, row, "hour")) {
      load.seconds = std::round(3600 * std::min(not_negative(table, row, "hour"), 1e5));
    }
    if (load.seconds > 0 && network.has_memory) {
      sizing.network.warnings.push_back(fmt::format(
          "{}:{}: '{}' takes the patterns at its hour, but tank levels and controls at time zero",
          file.name, table.origin(row).line, load.name));
    }
    if (is_given(table, row, "demand_multiplier")) {
      load.demand_multiplier = not_negative(table, row, "demand_multiplier");
    }
    if (is_given(table, row, "fire_node") || is_given(table, row, "fire_flow")) {
      load.fire_junction = junction_in(table, row, "fire_node", network);
      load.fire_flow = not_negative(table, row, "fire_flow") / network.units.flow;
    }
    std::vector<double> least_heads = sizing.cases.front().least_heads;
    for (std::size_t i = 0; i < least_heads.size() && is_given(table, row, "min_pressure"); ++i) {
      if (std::isinf(least_heads[i]) && i != load.fire_junction) continue;
      least_heads[i] =
          network.nodes[i].elevation + table.number(row, "min_pressure") / network.units.length;
    }
    sizing.cases.push_back(load_case(network, load, std::move(least_heads)));
  }
}

void find_parts(Sizing& sizing) {
  const Network& network = sizing.network;
  JunctionGroups groups(network.junctions);
  for (const Link& link : network.links) {
    if (std::max(link.from, link.to) < network.junctions) groups.join(link.from, link.to);
  }
  for (const Control& control : network.controls) {
    const std::size_t end =
        std::min(network.links[control.link].from, network.links[control.link].to);
    if (std::max(end, control.junction) < network.junctions) groups.join(end, control.junction);
  }
  std::map<std::size_t, std::size_t> numbers;
  for (std::size_t i = 0; i < network.junctions; ++i) {
    sizing.part_of_junction.push_back(
        numbers.emplace(groups.leader(i), numbers.size()).first->second);
  }
  sizing.parts = numbers.size();
  for (const Link& link : network.links) {
    const std::size_t end = std::min(link.from, link.to);
    sizing.part_of_link.push_back(end < network.junctions ? sizing.part_of_junction[end] : 0);
  }
}

}  // namespace

std::size_t junction_in(const Table& table, std::size_t row, const char* column,
                        const Network& network) {
  const auto found = network.node_index.find(table.text(row, column));
  if (found != network.node_index.end() && found->second < network.junctions) return found->second;
  throw InputError(table.origin(row), fmt::format("'{}' in column '{}' is no junction of {}",
                                                  table.text(row, column), column, network.file));
}

std::size_t pipe_in(const Table& table, std::size_t row, const Network& network) {
  const auto found = network.link_index.find(table.text(row, "pipe"));
  if (found != network.link_index.end() && network.links[found->second].is_pipe())
    return found->second;
  throw InputError(table.origin(row),
                   fmt::format("'{}' is no pipe of {}", table.text(row, "pipe"), network.file));
}

Sizing::Sizing(const SizingInputs& inputs)
    : network(read_network(inputs.network)), sizes(read_catalogue(inputs.catalogue, network)) {
  read_decisions(*this, inputs.decisions);
  cases = {load_case(network, {},
                     limit_heads(network, inputs.min_pressure, "min_pressure", -kInfinity))};
  for (std::size_t i = 0; i < network.junctions && inputs.only_where_demand; ++i) {
    const std::vector<Demand>& demands = network.nodes[i].demands;
    const auto draws = [](const Demand& demand) { return demand.base > 0; };
    if (std::none_of(demands.begin(), demands.end(), draws)) cases[0].least_heads[i] = -kInfinity;
  }
  if (inputs.load_cases) read_load_cases(*this, *inputs.load_cases);
  if (inputs.max_pressure.everywhere || inputs.max_pressure.by_junction) {
    most_heads = limit_heads(network, inputs.max_pressure, "max_pressure", kInfinity);
  }
  if (inputs.max_velocity) max_velocity = *inputs.max_velocity / network.units.length;
  find_parts(*this);
}

double Sizing::diameter(std::size_t link, std::size_t size) const {
  return decision_of[link] == kNone ? network.links[link].diameter
                                    : sizes[size].diameter / network.units.diameter;
}

double Sizing::roughness(std::size_t link, std::size_t size) const {
  return decision_of[link] == kNone || !sizes[size].roughness
             ? network.links[link].roughness
             : *sizes[size].roughness / network.units.roughness;
}

}  // namespace skerry::water
