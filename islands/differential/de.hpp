#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry de_entry();

}  // namespace skerry
