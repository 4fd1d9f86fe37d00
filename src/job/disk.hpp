#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "job/job.hpp"

namespace skerry {

/// About how large the history will be when the job's stop rule is met, from the problem's prices.
/// `seconds` stands in for a rule if the job has no budget or time; without it there is no answer.
std::optional<double> expected_history_bytes(const Job& job, std::size_t ranks,
                                             std::optional<double> seconds);

/// The same for people, as a line of `skerry check`.
std::string disk_text(const Job& job);

}  // namespace skerry
