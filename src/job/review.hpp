#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "job/job.hpp"

namespace skerry {

/// The first way in which `now` would take another path than `stored`, in words; empty if none.
std::string difference(const Job& stored, const Job& now);

/// What is legal in the job but probably not meant.
std::vector<std::string> warnings(const Job& job, std::size_t ranks);

/// The problem, islands and stop rule in a few lines.
std::string overview(const Job& job);

}  // namespace skerry
