#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "layout/sequential/builder.hpp"
#include "skerry/registry.hpp"

namespace skerry {

struct SequentialSettings {
  Recipe recipe{};
  PairSurvey::Mesh mesh{};
  std::string start = "south";
  bool backtracks = false;
  bool joint = true;
  std::vector<double> sector{};
  std::optional<double> reach{};

  void declare(Options& options);
  void resolve(Options& options, const Problem& problem) const;
};

std::unique_ptr<Algorithm> make_sequential(const SequentialSettings& settings,
                                           const Problem& problem);

/// A method of Neshat's thesis that places one point at a time. `part` is where the thesis has it.
AlgorithmEntry sequential_variant(const char* name, const char* summary, const std::string& part,
                                  const SequentialSettings& defaults);

}  // namespace skerry
