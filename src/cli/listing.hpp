#pragma once

#include <string>
#include <vector>

#include "skerry/registry.hpp"

namespace skerry {

/// The text of `skerry list`. `topic` is algorithms, problems, job, one entry's name, or empty
/// for an index of them all.
std::string listing(const Registry& registry, const std::string& topic);

std::vector<std::string> list_topics(const Registry& registry);

}  // namespace skerry
