#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "skerry/input.hpp"

/// Everything here is in EPANET's own units, feet and cubic feet a second, with its rounded
/// constants: exact ones would move heads by more than record designs have to spare.
namespace skerry::water {

constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();

enum class Friction { hazen_williams, darcy_weisbach, chezy_manning };
enum class LinkKind { pipe, check_valve, pump, prv, psv, pbv, fcv, tcv, gpv, pcv };
/// A valve is active while it regulates.
enum class Status { closed, open, active };

/// The file's units in one of ours.
struct Units {
  bool metric = false;
  double flow = 448.831;
  double length = 1;
  double diameter = 12;
  double roughness = 1;
  double pressure = 0.4333;

  [[nodiscard]] const char* length_name() const { return metric ? "m" : "ft"; }
  [[nodiscard]] const char* diameter_name() const { return metric ? "mm" : "in"; }
};

struct Demand {
  double base = 0;
  std::size_t pattern = kNone;
};

struct Node {
  std::string id;
  std::size_t line = 0;
  double elevation = 0;

  // Junctions.
  std::vector<Demand> demands{};
  double emitter = 0;  ///< Outflow at one foot of pressure.

  // Reservoirs and tanks.
  double head = 0;
  std::size_t head_pattern = kNone;
  bool is_empty = false;
  bool is_full = false;
};

/// Piecewise linear, with its end segments extended.
struct Curve {
  std::vector<double> x;
  std::vector<double> y;

  struct Segment {
    double intercept = 0;
    double slope = 0;
  };
  [[nodiscard]] Segment segment_at(double where) const;
};

/// What [STATUS] and controls can change about a link.
struct LinkState {
  Status status = Status::open;
  /// A pump's speed or a valve's setting; nothing for a valve that is fixed open or closed.
  std::optional<double> setting{};

  bool operator==(const LinkState&) const = default;
};

struct Link {
  std::string id;
  std::size_t line = 0;
  LinkKind kind = LinkKind::pipe;
  std::size_t from = 0;
  std::size_t to = 0;
  double length = 0;
  double diameter = 0;
  double roughness = 0;
  double minor_loss = 0;  ///< The coefficient K.
  LinkState state{};
  std::vector<std::size_t> status_lines{};

  Curve curve{};
  // A pump has a power, or a curve gain = shutoff - coefficient q^exponent, or else `curve`.
  double power = 0;  ///< hp.
  double shutoff = 0;
  double coefficient = 0;
  double exponent = 0;
  double design_flow = 1;
  std::size_t speed_pattern = kNone;

  [[nodiscard]] bool is_pipe() const { return kind <= LinkKind::check_valve; }
};

/// A control that can act at time zero.
struct Control {
  std::size_t link = 0;
  LinkState state;
  std::size_t junction = kNone;  ///< If there is none, it acts before the solve.
  bool above = false;
  double head = 0;
};

struct PressureDriven {
  double minimum = 0;
  double required = 0;
  double exponent = 0.5;
};

struct Network {
  std::string file;
  Units units;
  Friction friction = Friction::hazen_williams;
  double viscosity = 1.1e-5;
  double demand_multiplier = 1;
  double emitter_exponent = 0.5;
  bool emitter_backflow = true;
  std::optional<PressureDriven> pressure_driven;
  double pattern_step = 3600;  ///< Seconds.
  double pattern_start = 0;

  std::size_t junctions = 0;  ///< They come first among the nodes.
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<std::vector<double>> patterns;
  std::vector<Control> controls;
  std::map<std::string, std::size_t> node_index;
  std::map<std::string, std::size_t> link_index;

  bool has_memory = false;            ///< Tanks or timers, which make later hours differ.
  std::size_t leakage_line = 0;       ///< Of the first leak, which only EPANET itself solves.
  std::vector<std::string> warnings;  ///< What the file holds that takes no part.
};

/// Reads an EPANET input file, or throws an InputError with the line and token at fault.
Network read_network(const InputFile& file);

}  // namespace skerry::water
