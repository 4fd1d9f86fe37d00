#pragma once

#include <filesystem>
#include <ostream>
#include <string>

#include "skerry/problem.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// One row a design: its objectives, then its variables.
std::string front_csv(const Problem& problem, const Summary& summary);

/// Streams one table of history.h5. With no `table` it is the evaluations, or the improvements
/// if the run kept only those.
void write_history_csv(const std::filesystem::path& folder, std::string table, std::ostream& out);

}  // namespace skerry
