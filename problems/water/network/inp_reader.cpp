#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "skerry/reading.hpp"
#include "water/network/inp_options.hpp"

namespace skerry::water {
namespace {

constexpr double kKilowattsInHorsepower = 0.7457;
constexpr double kLevelTolerance = 0.0005;
constexpr double kSecondsInDay = 86400;

constexpr std::size_t kMostNodesOrLinks = 500'000;
/// Searches list every pair of pipes that meet.
constexpr std::size_t kMostLinksAtJunction = 200;
/// Each pump and valve has its own copy of its curve.
constexpr std::size_t kMostCurvePoints = 1'000'000;

/// Fits the power law that EPANET takes for curves of one point, or of three from zero flow.
void fit_pump(const InpLine& line, Link& pump) {
  Curve curve = pump.curve;
  if (curve.x.size() == 1) {
    curve = {{0, curve.x[0], 2 * curve.x[0]}, {1.33334 * curve.y[0], curve.y[0], 0}};
  }
  if (std::adjacent_find(curve.y.begin(), curve.y.end(), std::less_equal()) != curve.y.end() ||
      curve.x[1] <= 0) {
    line.reject(0, "has a pump curve whose head does not fall as its flow rises");
  }
  pump.shutoff = curve.y[0];
  pump.design_flow = (curve.x.front() + curve.x.back()) / 2;
  if (curve.x.size() != 3 || curve.x[0] != 0) return;
  pump.exponent = std::log((curve.y[0] - curve.y[2]) / (curve.y[0] - curve.y[1])) /
                  std::log(curve.x[2] / curve.x[1]);
  pump.coefficient = (curve.y[0] - curve.y[1]) / std::pow(curve.x[1], pump.exponent);
  pump.design_flow = curve.x[1];
}

/// Takes the sections in an order of its own, so that the file may have them in any.
class Reader {
 public:
  explicit Reader(const InputFile& file) : sections_(sections_of(file)) {
    network_.file = file.name;
  }

  Network read() && {
    require_few({"JUNCTIONS", "RESERVOIRS", "TANKS"}, "nodes");
    require_few({"PIPES", "PUMPS", "VALVES"}, "links");
    options_ = read_options(sections_, network_);
    each("PATTERNS", &Reader::add_pattern);
    each("CURVES", &Reader::add_curve_point);
    each("JUNCTIONS", &Reader::add_junction);
    network_.junctions = network_.nodes.size();
    each("RESERVOIRS", &Reader::add_reservoir);
    each("TANKS", &Reader::add_tank);
    if (network_.junctions == 0 || network_.nodes.size() == network_.junctions) {
      throw InputError({network_.file, 1},
                       network_.junctions == 0
                           ? "there are no [JUNCTIONS]; is this an EPANET input file?"
                           : "there is no reservoir or tank to supply the network");
    }
    each("PIPES", &Reader::add_pipe);
    each("PUMPS", &Reader::add_pump);
    each("VALVES", &Reader::add_valve);
    each("DEMANDS", &Reader::add_demand);
    each("EMITTERS", &Reader::add_emitter);
    each("STATUS", &Reader::set_status);
    each("CONTROLS", &Reader::add_control);
    each("LEAKAGE", &Reader::note_leak);
    require_links();
    note_unread_sections();
    return std::move(network_);
  }

 private:
  void each(const std::string& section, void (Reader::*read_line)(const InpLine&)) {
    for (const InpLine& line : sections_[section]) (this->*read_line)(line);
    sections_.erase(section);
  }

  void require_few(std::initializer_list<const char*> sections, std::string_view things) {
    std::size_t count = 0;
    for (const char* section : sections) count += sections_[section].size();
    if (count <= kMostNodesOrLinks) return;
    reject_excess({network_.file}, kMostNodesOrLinks, things, "skeletonise or split the network");
  }

  [[nodiscard]] const Units& units() const { return network_.units; }

  void add_pattern(const InpLine& line) {
    const auto [entry, is_new] = patterns_.emplace(line.word(0, "id"), network_.patterns.size());
    if (is_new) network_.patterns.emplace_back();
    for (std::size_t i = 1; i < line.size(); ++i) {
      network_.patterns[entry->second].push_back(line.number(i, "factor"));
    }
  }

  void add_curve_point(const InpLine& line) {
    Curve& curve = curves_[line.word(0, "id")];
    curve.x.push_back(line.number(1, "x value"));
    curve.y.push_back(line.number(2, "y value"));
  }

  [[nodiscard]] Curve curve_of(const InpLine& line, std::size_t i, double x_unit, double y_unit) {
    Curve curve = line.named(i, curves_, "curve");
    curve_points_ += curve.x.size();
    if (curve_points_ > kMostCurvePoints) {
      reject_excess({network_.file, line.line()}, kMostCurvePoints,
                    "curve points over all pumps and valves", "thin the curves");
    }
    if (std::adjacent_find(curve.x.begin(), curve.x.end(), std::greater_equal()) != curve.x.end()) {
      line.reject(i, "is a curve whose x values do not increase");
    }
    for (double& x : curve.x) x /= x_unit;
    for (double& y : curve.y) y /= y_unit;
    return curve;
  }

  Node& add_node(const InpLine& line) {
    const auto [entry, is_new] =
        network_.node_index.emplace(line.word(0, "id"), network_.nodes.size());
    if (!is_new) {
      line.reject(0,
                  fmt::format("is also the node of line {}", network_.nodes[entry->second].line));
    }
    const double elevation = line.number(1, "elevation") / units().length;
    return network_.nodes.emplace_back(Node{entry->first, line.line(), elevation});
  }

  [[nodiscard]] Demand demand_of(const InpLine& line, std::size_t i) const {
    Demand demand{line.number(i, "demand") / units().flow};
    if (line.size() > i + 1) {
      demand.pattern = line.named(i + 1, patterns_, "pattern");
    } else if (patterns_.contains(options_.default_pattern)) {
      demand.pattern = patterns_.at(options_.default_pattern);
    }
    return demand;
  }

  void add_junction(const InpLine& line) {
    Node& junction = add_node(line);
    if (line.size() > 2) junction.demands = {demand_of(line, 2)};
  }

  void add_reservoir(const InpLine& line) {
    if (line.size() > 3) return add_tank(line);
    Node& reservoir = add_node(line);
    reservoir.head = reservoir.elevation;
    if (line.size() > 2) reservoir.head_pattern = line.named(2, patterns_, "pattern");
  }

  void add_tank(const InpLine& line) {
    if (line.size() <= 3) return add_reservoir(line);
    Node& tank = add_node(line);
    const double level = line.number(2, "initial level") / units().length;
    const double least = line.number(3, "minimum level") / units().length;
    const double most = line.number(4, "maximum level") / units().length;
    tank.head = tank.elevation + level;
    if (line.not_negative(5, "diameter") == 0) return;
    network_.has_memory = true;
    if (level < least || level > most) line.reject(2, "is a level outside the tank's limits");
    tank.is_empty = level <= least + kLevelTolerance;
    tank.is_full = level >= most - kLevelTolerance && !line.is(8, "YES");
  }

  Link& add_link(const InpLine& line, LinkKind kind) {
    const auto [entry, is_new] =
        network_.link_index.emplace(line.word(0, "id"), network_.links.size());
    if (!is_new) {
      line.reject(0,
                  fmt::format("is also the link of line {}", network_.links[entry->second].line));
    }
    const std::size_t from = line.named(1, network_.node_index, "node");
    const std::size_t to = line.named(2, network_.node_index, "node");
    if (from == to) line.reject(2, "is at both ends of the link");
    return network_.links.emplace_back(Link{entry->first, line.line(), kind, from, to});
  }

  void add_pipe(const InpLine& line) {
    Link& pipe = add_link(line, LinkKind::pipe);
    pipe.length = line.positive(3, "length") / units().length;
    pipe.diameter = line.positive(4, "diameter") / units().diameter;
    pipe.roughness = line.positive(5, "roughness") / units().roughness;
    std::size_t next = 6;
    const auto is_status = [&] {
      return line.is(next, "OPEN") || line.is(next, "CLOSED") || line.is(next, "CV");
    };
    if (line.size() > next && !is_status())
      pipe.minor_loss = line.not_negative(next++, "minor loss");
    if (line.size() > next && !is_status()) line.reject(next, "must be Open, Closed or CV");
    if (line.is(next, "CV")) pipe.kind = LinkKind::check_valve;
    if (line.is(next, "CLOSED")) pipe.state.status = Status::closed;
  }

  void add_pump(const InpLine& line) {
    Link& pump = add_link(line, LinkKind::pump);
    pump.state.setting = 1;
    const double power_unit = units().metric ? kKilowattsInHorsepower : 1;
    if (line.size() == 4 && parse_number(line.word(3, "power"))) {  // As EPANET 1 wrote it.
      pump.power = line.positive(3, "power") / power_unit;
      return;
    }
    for (std::size_t i = 3; i < line.size(); i += 2) {
      if (line.is(i, "POWER")) {
        pump.power = line.positive(i + 1, "power") / power_unit;
      } else if (line.is(i, "HEAD")) {
        pump.curve = curve_of(line, i + 1, units().flow, units().length);
      } else if (line.is(i, "SPEE")) {
        pump.state = state_of(line, i + 1, pump);
      } else if (line.is(i, "PATT")) {
        pump.speed_pattern = line.named(i + 1, patterns_, "pattern");
      } else {
        line.reject(i, "must be HEAD, POWER, SPEED or PATTERN");
      }
    }
    if (pump.power > 0) return;
    if (pump.curve.x.empty()) line.reject(0, "is a pump with neither a HEAD curve nor a POWER");
    fit_pump(line, pump);
  }

  void add_valve(const InpLine& line) {
    using enum LinkKind;
    const std::map<std::string, LinkKind> kinds{{"PRV", prv}, {"PSV", psv}, {"PBV", pbv},
                                                {"FCV", fcv}, {"TCV", tcv}, {"GPV", gpv},
                                                {"PCV", pcv}};
    const auto kind = std::find_if(kinds.begin(), kinds.end(), [&](const auto& entry) {
      return matches(line.word(4, "valve type"), entry.first);
    });
    if (kind == kinds.end()) line.reject(4, "must be PRV, PSV, PBV, FCV, TCV, GPV or PCV");
    Link& valve = add_link(line, kind->second);
    valve.diameter = line.positive(3, "diameter") / units().diameter;
    if (line.size() > 6) valve.minor_loss = line.not_negative(6, "minor loss");
    if (valve.kind == gpv) {
      valve.curve = curve_of(line, 5, units().flow, units().length);
      if (valve.curve.x.size() < 2) line.reject(5, "is a curve of one point; a GPV needs two");
      return;
    }
    valve.state = {Status::active, setting_of(line, 5, valve)};
    if (valve.kind == pcv && line.size() > 7) valve.curve = curve_of(line, 7, 100, 100);
    const bool regulates = valve.kind == prv || valve.kind == psv || valve.kind == fcv;
    if (regulates && std::max(valve.from, valve.to) >= network_.junctions) {
      line.reject(0, "is joined directly to a reservoir or tank; put a pipe between them");
    }
  }

  [[nodiscard]] double setting_of(const InpLine& line, std::size_t i, const Link& link) const {
    using enum LinkKind;
    if (link.kind == prv || link.kind == psv || link.kind == pbv) {
      return line.number(i, "setting") / units().pressure;
    }
    return line.not_negative(i, "setting") / (link.kind == fcv ? units().flow : 1);
  }

  /// OPEN, CLOSED, or a speed or setting.
  [[nodiscard]] LinkState state_of(const InpLine& line, std::size_t i, const Link& link) const {
    if (link.kind == LinkKind::check_valve) line.reject(i, "cannot be set on a check valve");
    const bool is_pump = link.kind == LinkKind::pump;
    if (line.is(i, "OPEN")) return {Status::open, is_pump ? std::optional(1.0) : std::nullopt};
    if (line.is(i, "CLOSED")) return {Status::closed, is_pump ? std::optional(0.0) : std::nullopt};
    if (line.is(i, "ACTIVE") && !link.is_pipe()) return link.state;
    if (link.kind == LinkKind::gpv) line.reject(i, "must be OPEN or CLOSED for a GPV");
    const double setting = setting_of(line, i, link);
    if (!is_pump && !link.is_pipe()) return {Status::active, setting};
    return {setting > 0 ? Status::open : Status::closed, setting};
  }

  Node& junction_of(const InpLine& line) {
    const std::size_t index = line.named(0, network_.node_index, "node");
    if (index >= network_.junctions) line.reject(0, "is a reservoir or tank, not a junction");
    return network_.nodes[index];
  }

  void add_demand(const InpLine& line) {
    if (line.is(0, "MULT") && !network_.node_index.contains(line.word(0, "id"))) {
      network_.demand_multiplier = line.positive(1, "multiplier");
      return;
    }
    Node& junction = junction_of(line);
    if (listed_in_demands_.insert(junction.id).second) junction.demands.clear();
    junction.demands.push_back(demand_of(line, 1));
  }

  void add_emitter(const InpLine& line) {
    junction_of(line).emitter = line.not_negative(1, "coefficient") / units().flow *
                                std::pow(options_.emitter_pressure, network_.emitter_exponent);
  }

  void set_status(const InpLine& line) {
    if (line.size() > 2) line.reject(2, "is one word too many; give each link a line of its own");
    Link& link = network_.links[line.named(0, network_.link_index, "link")];
    link.state = state_of(line, 1, link);
    link.status_lines.push_back(line.line());
  }

  void add_control(const InpLine& line) {
    if (line.is(line.size() - 1, "DISABLED")) return;
    Control control;
    control.link = line.named(1, network_.link_index, "link");
    control.state = state_of(line, 2, network_.links[control.link]);
    bool acts = true;
    if (matches(line.word(4, "condition"), "TIME")) {
      acts = line.seconds(5, "time") == 0;
    } else if (line.is(4, "CLOCK")) {
      acts = std::fmod(line.seconds(5, "time") - options_.start_clock, kSecondsInDay) == 0;
    } else {
      const std::size_t index = line.named(5, network_.node_index, "node");
      const Node& node = network_.nodes[index];
      control.above = matches(line.word(6, "comparison"), "ABOVE");
      if (!control.above && !line.is(6, "BELOW")) line.reject(6, "must be ABOVE or BELOW");
      const bool on_junction = index < network_.junctions;
      control.head = node.elevation +
                     line.number(7, "level") / (on_junction ? units().pressure : units().length);
      if (on_junction) control.junction = index;
      acts = on_junction || (control.above ? node.head >= control.head : node.head <= control.head);
    }
    if (acts) network_.controls.push_back(control);
    if (!acts) network_.has_memory = true;
  }

  void note_leak(const InpLine& line) {
    const bool leaks = line.number(1, "leak area") != 0 || line.number(2, "leak expansion") != 0;
    if (leaks && network_.leakage_line == 0) network_.leakage_line = line.line();
  }

  void require_links() const {
    std::vector<std::size_t> links_at(network_.nodes.size());
    for (const Link& link : network_.links) {
      for (const std::size_t end : {link.from, link.to}) ++links_at[end];
    }
    for (std::size_t i = 0; i < network_.junctions; ++i) {
      if (links_at[i] > kMostLinksAtJunction) {
        reject_excess({network_.file, network_.nodes[i].line}, kMostLinksAtJunction,
                      "links at this junction", "split it into several");
      }
      if (links_at[i] > 0) continue;
      throw InputError({network_.file, network_.nodes[i].line},
                       fmt::format("'{}' is a junction with no link", network_.nodes[i].id));
    }
  }

  void note_unread_sections() {
    const std::set<std::string> harmless{"TITLE",     "TAGS",        "ENERGY",   "QUALITY",
                                         "SOURCES",   "REACTIONS",   "MIXING",   "REPORT",
                                         "ROUGHNESS", "OPTIONS",     "VERTICES", "LABELS",
                                         "BACKDROP",  "COORDINATES", "TIMES"};
    for (const auto& [name, lines] : sections_) {
      if (harmless.contains(name)) continue;
      network_.warnings.push_back(
          fmt::format("{}:{}: [{}] {}", network_.file, lines.front().line(), name,
                      name == "RULES" ? "take no part: as in EPANET, they first act after time zero"
                                      : "is no EPANET section, so its lines are skipped"));
    }
  }

  InpSections sections_;
  InpOptions options_;
  Network network_;
  std::map<std::string, std::size_t> patterns_;
  std::map<std::string, Curve> curves_;  ///< In the file's units, which depend on their use.
  std::size_t curve_points_ = 0;
  std::set<std::string> listed_in_demands_;
};

}  // namespace

Curve::Segment Curve::segment_at(double where) const {
  const auto next = std::lower_bound(x.begin() + 1, x.end() - 1, where);
  const auto i = static_cast<std::size_t>(next - x.begin());
  const double slope = (y[i] - y[i - 1]) / (x[i] - x[i - 1]);
  return {y[i] - slope * x[i], slope};
}

Network read_network(const InputFile& file) { return Reader(file).read(); }

}  // namespace skerry::water
