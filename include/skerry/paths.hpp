#pragma once

#include <string>

#include "skerry/error.hpp"

namespace skerry {

/// Expands $NAME, ${NAME} and a leading ~/. A variable that is not set is an InputError.
std::string expanded_path(std::string path, const Origin& origin);

}  // namespace skerry
