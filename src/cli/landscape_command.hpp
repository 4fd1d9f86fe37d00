#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "job/document.hpp"
#include "skerry/registry.hpp"

namespace skerry {

struct LandscapeRequest {
  JobRequest job;      ///< Its path may be a run's folder instead.
  std::string design;  ///< With a run's folder, its best if this is empty.
  std::size_t member = 1;
  std::size_t point = 0;  ///< A row of the design file, from 1; 0 for the last.
  std::size_t cells = 100;
  std::string objective;             ///< The first if empty.
  std::string format;                ///< By each output's extension if empty.
  std::vector<std::string> outputs;  ///< Standard output if there are none.
};

void map_landscape(const LandscapeRequest& request, const Registry& registry);

}  // namespace skerry
