#pragma once

#include <cstddef>
#include <string>

#include "general/cooperative/team.hpp"
#include "skerry/registry.hpp"

namespace skerry {

struct AlternationSettings {
  Optimiser for_positions;
  Optimiser for_others;
  std::size_t evaluations = 0;

  void declare(Options& options);
  void resolve(Options& options, const Problem& problem) const;
};

/// A method of Neshat's thesis in which two optimisers take turns. `part` is where the thesis has
/// it.
AlgorithmEntry alternation_variant(const char* name, const char* summary, const std::string& part,
                                   const AlternationSettings& defaults);

}  // namespace skerry
