#pragma once

#include <string>
#include <vector>

#include "skerry/problem.hpp"
#include "statistics/comparison.hpp"
#include "storage/summary.hpp"
#include "study/study.hpp"

namespace skerry {

// Scripts read these keys: add to them, but never rename one. NaN and infinity become null.

std::string report_json(const Report& report, const std::vector<std::string>& objective_names);
std::string status_json(const Summary& summary);
/// One of the summary's results, with its design by variable name.
std::string result_json(const Summary& summary, std::size_t index, const Problem& problem);
std::string front_json(const Summary& summary, const Problem& problem);
std::string study_status_json(const Study& study, const std::vector<Member>& members);
/// Each table is a list of rows, under its name.
std::string comparison_json(const Comparison& comparison);

}  // namespace skerry
