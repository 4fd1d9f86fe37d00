#pragma once

#include <string>

#include "statistics/comparison.hpp"

namespace skerry {

/// One HTML file with the tables, box plots and convergence bands. It reads every run's history.
std::string comparison_page(const Comparison& comparison);

}  // namespace skerry
