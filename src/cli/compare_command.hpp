#pragma once

#include <string>
#include <vector>

#include "statistics/comparison.hpp"

namespace skerry {

struct CompareRequest {
  std::vector<std::string> folders;
  std::string format;  ///< If empty, it follows from the output's extension.
  std::string output;  ///< Standard output if empty.
  std::string table;   ///< Of a CSV.
  bool json = false;
  bool with_unfinished = false;
  ComparisonSettings settings;
};

void compare_runs(const CompareRequest& request, const Registry& registry);

}  // namespace skerry
