#pragma once

#include "skerry/registry.hpp"

namespace skerry {

/// The problem type "function": standard test functions with known optima.
ProblemEntry function_entry();

}  // namespace skerry
