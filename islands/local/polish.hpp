#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry polish_entry();

}  // namespace skerry
