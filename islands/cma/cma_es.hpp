#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry cma_es_entry();

}  // namespace skerry
