#include "water/network/inp_options.hpp"

#include <algorithm>
#include <array>

namespace skerry::water {
namespace {

constexpr double kMetresInFoot = 0.3048;
constexpr double kPsiInFoot = 0.4333;

struct Unit {
  const char* name;
  double in_cfs;
  bool metric;
};
constexpr std::array<Unit, 12> kUnits{{{"CFS", 1, false},
                                       {"GPM", 448.831, false},
                                       {"MGD", 0.64632, false},
                                       {"IMGD", 0.5382, false},
                                       {"AFD", 1.9837, false},
                                       {"LPS", 28.317, true},
                                       {"SI", 28.317, true},
                                       {"LPM", 1699.0, true},
                                       {"MLD", 2.4466, true},
                                       {"CMH", 101.94, true},
                                       {"CMD", 2446.6, true},
                                       {"CMS", 0.028317, true}}};

void read_flow_unit(const InpLine& line, Units& units) {
  for (const Unit& unit : kUnits) {
    if (!matches(line.word(1, "flow unit"), unit.name)) continue;
    units.flow = unit.in_cfs;
    units.metric = unit.metric;
    return;
  }
  line.reject(1, "is no flow unit; use CFS, GPM, MGD, IMGD, AFD, LPS, LPM, MLD, CMH, CMD or CMS");
}

Friction friction_of(const InpLine& line) {
  if (matches(line.word(1, "formula"), "H-W")) return Friction::hazen_williams;
  if (line.is(1, "D-W")) return Friction::darcy_weisbach;
  if (line.is(1, "C-M")) return Friction::chezy_manning;
  line.reject(1, "is no head loss formula; use H-W, D-W or C-M");
}

double pressure_unit(const InpLine& line, double specific_gravity) {
  const double psi = kPsiInFoot * specific_gravity;
  if (matches(line.word(1, "pressure unit"), "PSI")) return psi;
  if (line.is(1, "KPA")) return 6.895 * psi;
  if (line.is(1, "BAR")) return 0.068948 * psi;
  if (line.is(1, "METER")) return kMetresInFoot;
  if (line.is(1, "FEET")) return 1;
  line.reject(1, "is no pressure unit; use PSI, KPA, BAR, METERS or FEET");
}

/// Whether word `i` is `yes` rather than `no`.
bool either(const InpLine& line, std::size_t i, const std::string& yes, const std::string& no) {
  if (!matches(line.word(i, "value"), yes) && !line.is(i, no)) {
    line.reject(i, "must be " + yes + " or " + no);
  }
  return line.is(i, yes);
}

}  // namespace

std::string flow_unit_name(const Units& units) {
  const auto is_used = [&](const Unit& unit) { return unit.in_cfs == units.flow; };
  return plain_word(std::find_if(kUnits.begin(), kUnits.end(), is_used)->name);
}

InpOptions read_options(InpSections& sections, Network& network) {
  InpOptions options;
  Units& units = network.units;
  double specific_gravity = 1;
  double viscosity = 1;
  bool pressure_driven = false;
  PressureDriven pressures;
  const InpLine* pressure_line = nullptr;
  const InpLine* required_line = nullptr;
  for (const InpLine& line : sections["OPTIONS"]) {
    if (line.is(0, "UNIT")) read_flow_unit(line, units);
    if (line.is(0, "HEADL")) network.friction = friction_of(line);
    if (line.is(0, "VISC")) viscosity = line.positive(1, "viscosity");
    if (line.is(0, "SPEC")) specific_gravity = line.positive(2, "specific gravity");
    if (line.is(0, "PATT") && line.size() > 1) options.default_pattern = line.word(1, "pattern");
    if (line.is(0, "EMIT")) network.emitter_exponent = line.positive(2, "emitter exponent");
    if (line.is(0, "BACK")) network.emitter_backflow = either(line, 2, "YES", "NO");
    if (line.is(0, "MINI")) pressures.minimum = line.not_negative(2, "minimum pressure");
    if (line.is(0, "REQ")) required_line = &line;
    if (line.is(0, "DEMAND") && line.is(1, "MODEL")) {
      pressure_driven = either(line, 2, "PDA", "DDA");
    } else if (line.is(0, "DEMAND")) {
      network.demand_multiplier = line.not_negative(2, "demand multiplier");
    } else if (line.is(0, "PRES") && line.is(1, "EXP")) {
      pressures.exponent = line.positive(2, "pressure exponent");
    } else if (line.is(0, "PRES")) {
      pressure_line = &line;
    }
  }

  units.length = units.metric ? kMetresInFoot : 1;
  units.diameter = units.metric ? 304.8 : 12;
  if (network.friction == Friction::darcy_weisbach) units.roughness = 1000 * units.length;
  options.emitter_pressure = units.metric ? kMetresInFoot : kPsiInFoot * specific_gravity;
  units.pressure = pressure_line != nullptr ? pressure_unit(*pressure_line, specific_gravity)
                                            : options.emitter_pressure;
  // A small value is the viscosity itself, and any other is relative to water's.
  network.viscosity =
      viscosity > 1e-3 ? viscosity * network.viscosity : viscosity / (units.length * units.length);
  if (pressure_driven) {
    pressures.required = pressures.minimum + 0.1;
    if (required_line != nullptr) pressures.required = required_line->number(2, "pressure");
    if (required_line != nullptr && pressures.required <= pressures.minimum) {
      required_line->reject(2, "is the required pressure, which must exceed the minimum");
    }
    pressures.minimum /= units.pressure;
    pressures.required /= units.pressure;
    network.pressure_driven = pressures;
  }

  for (const InpLine& line : sections["TIMES"]) {
    if (line.is(0, "PATT") && line.is(1, "TIME") && line.seconds(2, "time step") > 0) {
      network.pattern_step = line.seconds(2, "time step");
    }
    if (line.is(0, "PATT") && line.is(1, "STAR")) network.pattern_start = line.seconds(2, "start");
    if (line.is(0, "STAR")) options.start_clock = line.seconds(2, "clock time");
  }
  return options;
}

}  // namespace skerry::water
