#pragma once

#include <string>

#include "skerry/registry.hpp"

namespace skerry {

/// The text of `skerry list`. `topic` is algorithms, problems, job, one entry's name, or empty
/// for an index of them all.
std::string listing(const Registry& registry, const std::string& topic);

}  // namespace skerry
