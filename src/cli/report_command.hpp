#pragma once

#include <string>

#include "cli/commands.hpp"

namespace skerry {

/// `skerry report`. Without an `output` the page is report.html in the run's folder.
void write_report(const std::string& folder, const std::string& output, const Registry& registry);

/// `skerry export --format svg`: the design, the front, or the history's convergence.
std::string figure_svg(const ExportRequest& request, const Registry& registry);

}  // namespace skerry
