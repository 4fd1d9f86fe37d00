#pragma once

#include <vector>

#include "skerry/problem.hpp"

namespace skerry {

/// The designs in one file of a job's `initial`: a design file, or a table such as front.csv with
/// a column for each variable and a row for each design.
std::vector<Design> read_initial_designs(const InputFile& file, const Problem& problem);

}  // namespace skerry
