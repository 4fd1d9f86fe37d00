#pragma once

#include <cstddef>

#include "job/job.hpp"

namespace skerry {

/// Throws an InputError that says what to lower if a run of the job would not fit on this node, or
/// in this process. It goes by formulas, and allocates nothing large. The islands of a rank are
/// taken to be the job's largest.
void require_memory(const Job& job, std::size_t ranks_on_node, std::size_t islands_on_rank,
                    const Origin& origin);

/// The same, on rank 0 of a launch on `ranks`.
void require_memory(const Job& job, std::size_t ranks, const Origin& origin);

}  // namespace skerry
