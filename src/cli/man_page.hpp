#pragma once

#include <string>

#include "cli/syntax.hpp"
#include "skerry/registry.hpp"

namespace skerry {

/// skerry(1), in roff.
std::string man_page(const CommandSyntax& program, const Registry& registry);

}  // namespace skerry
