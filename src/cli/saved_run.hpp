#pragma once

#include <cstddef>
#include <string>

#include "storage/checkpoint.hpp"

namespace skerry {

/// The job and summary of a run, whose state is as of now and not as of its checkpoint.
Checkpoint read_present_run(const std::string& folder);
/// Throws InputError unless the run's best designs include number `member`, from 1.
Checkpoint read_run_with_member(const std::string& folder, std::size_t member);

}  // namespace skerry
