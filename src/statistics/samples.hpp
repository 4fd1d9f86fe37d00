#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "skerry/indicators.hpp"
#include "skerry/registry.hpp"
#include "statistics/traits.hpp"

namespace skerry {

/// What a run ended with.
struct Outcome {
  std::filesystem::path folder;
  std::int64_t seed = 0;
  std::size_t evaluations = 0;
  std::vector<Costs> front;  ///< The best design's, or the front's; none if nothing is feasible.
  double violation = 0;      ///< Then that of the closest design, or infinity.
};

/// The runs of one job with different seeds.
struct Sample {
  std::string name;
  bool is_named = false;  ///< By a study, and not after its algorithms.
  Traits traits;
  std::vector<Outcome> runs{};
  std::size_t unfinished = 0;  ///< Further runs, which are left out.
};

/// The samples of one problem.
struct Contest {
  std::string name;  ///< Of the study's case, or made up if there are several.
  std::string problem;
  std::vector<Objective> objectives;
  std::vector<Sample> samples{};

  /// The samples' names.
  [[nodiscard]] std::vector<std::string> variants() const;
};

struct Gathering {
  std::vector<Contest> contests;
  std::vector<std::string> notes;  ///< What was left out, and what makes a comparison unfair.
};

/// Reads studies and single runs, and groups the runs by problem and then by job. Throws InputError
/// for different problems, unless they are one study's cases or all have the same variants.
Gathering gather_runs(const std::vector<std::string>& folders, bool with_unfinished,
                      const Registry& registry);

}  // namespace skerry
