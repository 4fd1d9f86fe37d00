#pragma once

#include <string>

#include "sea/climate.hpp"
#include "skerry/options.hpp"

namespace skerry::sea {

/// The key `climate`, and those of the frequencies, for any problem that is set in a wave climate.
void declare_climate(Options& options, std::string& name);
void declare_frequencies(Options& options, FrequencyGrid& grid);

struct NamedClimate {
  Climate climate;
  std::string label;  ///< For messages.
};

/// The built-in climate or the file that those keys name. Throws InputError.
NamedClimate load_climate(Options& options, const std::string& name, const FrequencyGrid& grid,
                          const Absorber& absorbed = most_absorbed);

}  // namespace skerry::sea
