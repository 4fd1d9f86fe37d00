#pragma once

#include <string>

#include "water/network/inp_lines.hpp"
#include "water/network/network.hpp"

namespace skerry::water {

/// What the rest of the reader needs beyond the network's own fields.
struct InpOptions {
  std::string default_pattern = "1";
  double start_clock = 0;       ///< Seconds after midnight.
  double emitter_pressure = 1;  ///< The unit of pressure in emitter coefficients, in a foot.
};

/// Such as "lps".
std::string flow_unit_name(const Units& units);

/// Reads [OPTIONS] and [TIMES], which decide the units of every other section.
InpOptions read_options(InpSections& sections, Network& network);

}  // namespace skerry::water
