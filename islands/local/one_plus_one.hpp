#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry rls_entry();
AlgorithmEntry one_plus_one_entry();

}  // namespace skerry
