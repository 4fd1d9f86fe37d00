#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry anso_entry();

}  // namespace skerry
