#pragma once

#include <string>
#include <vector>

#include "skerry/problem.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// For people: "4,160,249 W", "1.234567e-08".
std::string quantity(double value, const std::string& unit);

/// A report's objectives, feasibility and metrics, a line each.
std::string report_text(const Report& report, const std::vector<std::string>& names,
                        const std::vector<std::string>& units);

/// "power 4,160,249 W", with the front's size if there is one, or why there is no best.
std::string best_text(const Summary& summary);

/// "12.5 %", or a dash if the whole is nothing.
std::string share_text(double part, double whole);

/// What the islands' shares are of, or why there are none. It is empty with several objectives,
/// and while nothing is feasible.
std::string gain_text(const Summary& summary);

/// "islands 4 to 7 joined in epoch 12", for each time that the run grew; empty if it never did.
std::string growth_text(const Summary& summary);

/// A table with a row for each island, or for the first `most` of them.
std::string islands_text(const Summary& summary, std::size_t most);

/// Counts, times, the best and the islands.
std::string summary_text(const Summary& summary);

/// The metrics that are single numbers and none of the objectives `names`, a line each.
std::string figures_text(const Report& report, const std::vector<std::string>& names);

}  // namespace skerry
