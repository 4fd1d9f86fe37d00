#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "job/job.hpp"

namespace skerry {

/// Whether two jobs may differ in how many islands they have.
enum class Count { fixed, free };

/// The first way in which `now` would take another path than `stored`, in words; empty if none.
std::string difference(const Job& stored, const Job& now, Count count = Count::fixed);

/// What is legal in the job but probably not meant.
std::vector<std::string> warnings(const Job& job, std::size_t ranks);

/// How to put spare ranks to work with the command `resume`; empty if there are none.
std::string growth_advice(const Job& job, std::size_t ranks, const std::string& resume);

/// The problem, islands and stop rule in a few lines.
std::string overview(const Job& job);

}  // namespace skerry
