#pragma once

#include <cstddef>
#include <string>

#include "layout/binary/walk.hpp"
#include "layout/sequential/builder.hpp"
#include "skerry/registry.hpp"

namespace skerry {

struct MultiStrategySettings {
  std::string search = "bde";
  bool walks = true;
  std::size_t tile = 4;
  std::size_t population = 12;
  std::size_t patience = 20;
  Recipe recipe{Recipe::Sampling::symmetric, 0, Solver::simplex, 50};
  Walk::Settings walk{};

  void declare(Options& options);
  void resolve(Options& options, const Problem& problem) const;
};

/// A method of Neshat's thesis that arranges copies of a tile. `part` is where the thesis has it.
AlgorithmEntry multi_strategy_variant(const std::string& name, const std::string& summary,
                                      const std::string& part,
                                      const MultiStrategySettings& defaults);

}  // namespace skerry
