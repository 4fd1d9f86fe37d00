#pragma once

#include "skerry/registry.hpp"

namespace skerry {

AlgorithmEntry sade_nm_entry();

}  // namespace skerry
