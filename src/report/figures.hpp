#pragma once

#include <string>

#include "storage/summary.hpp"

/// A report's figures as SVG files of their own. Each throws InputError if there is none to draw.
namespace skerry {

std::string front_svg(const Summary& summary);
std::string convergence_svg(const std::string& folder, const Summary& summary,
                            const Problem& problem);
std::string design_svg(Problem& problem, const Result& result);

}  // namespace skerry
