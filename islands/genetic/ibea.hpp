#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry ibea_entry();

}  // namespace skerry
