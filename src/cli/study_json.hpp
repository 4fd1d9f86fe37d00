#pragma once

#include <string>
#include <vector>

#include "analysis/comparison.hpp"
#include "study/study.hpp"

namespace skerry {

// Scripts read these keys: add to them, but never rename one. NaN and infinity become null.

std::string study_status_json(const Study& study, const std::vector<Member>& members);
/// Each table is a list of rows, under its name.
std::string comparison_json(const Comparison& comparison);

}  // namespace skerry
