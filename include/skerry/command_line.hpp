#pragma once

#include "skerry/registry.hpp"

namespace skerry {

/// Runs the whole `skerry` program over the algorithms and problems of `registry`. It returns the
/// exit status: 0 if done, 2 if the user's input is wrong, and 1 for anything else.
int run_command_line(int argc, const char* const* argv, const Registry& registry);

}  // namespace skerry
